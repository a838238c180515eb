//! The faults of real pictures, as keys of a spec.

use ratioprox::experiment::Spec;

use crate::assert_mentions;

fn spec(grid: &str, method: &str) -> String {
    format!(
        "id = 'faults'\nscores = ['psnr_aligned']\n[grid]\nimage = 'leaves'\nsize = 144\nnoise = 1\n{grid}\n\
         [[method]]\nname = 'auto-no-groups'\n[[method]]\nname = 'told'\nsolver = 'auto-no-groups'\n{method}"
    )
}

#[test]
fn each_key_of_a_method_mends_its_fault() {
    for (grid, method, least_gain) in [
        ("kernel = 'shake:13'\nkernel_fault = 'other'\nborder = 'unknown'", "psf = 'auto:17'", 2.0),
        (
            "kernel = 'gaussian:9:1.5'\nkernel_fault = 'bead'\nscene = 'fresh'",
            "psf = 'checked'",
            2.0,
        ),
        ("kernel = 'motion:9:0'\nlight = 'srgb'\nimpulses = 0.002", "light = 'srgb'", 0.3),
    ] {
        let results = Spec::from_toml(&spec(grid, method)).unwrap().run().unwrap();
        let [plain, told] = [0, 1].map(|row| results.rows()[row].number("psnr_aligned").unwrap());
        assert!(told > plain + least_gain, "{method}: {told} against {plain}");
    }
}

#[test]
fn colours_are_joined_unless_kept_apart() {
    let text = spec("kernel = 'disk:3'\nchannels = 3", "colours = 'apart'");
    let results = Spec::from_toml(&text).unwrap().run().unwrap();
    assert!(results.rows()[0].number("psnr") > results.rows()[1].number("psnr"));
}

#[test]
fn mistakes_are_named() {
    for (grid, method, words) in [
        ("kernel = 'shake:2'", "", "from 5 to 501"),
        ("kernel = 'disk:2'\nkernel_fault = 'turnd'", "", "did you mean `turned`"),
        ("kernel = 'disk:2'\nchannels = 2", "", "`channels` is 1, or 3"),
        ("kernel = 'disk:2'\nimpulses = 2", "", "from 0 to 0.5"),
        ("kernel = 'disk:2'", "psf = 'chekced'", "did you mean `checked`"),
        ("kernel = 'disk:2'", "edge_prior = 'h1'", "needs `psf"),
        ("kernel = 'disk:2'", "psf = 'auto'\noracle_stop = 'best-iterate'", "trusted kernel"),
    ] {
        let outcome = Spec::from_toml(&spec(grid, method)).and_then(|spec| spec.run());
        assert_mentions(&outcome.expect_err(words).to_string(), &[words]);
    }
}
