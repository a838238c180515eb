//! Simulated scans, and experiments on them.

use ratioprox::Result;
use ratioprox::experiment::{Experiment, Results, Spec};
use ratioprox::ndarray::Array2;
use ratioprox::random::Rng;
use ratioprox::trial::{Phantom, ScanNoise, ScanTrial, Scanner};

use crate::{error, refused, run, scan};

fn experiment(grid: &str) -> Result<Results> {
    let methods = "[[method]]\nname = 'direct'\n[[method]]\nname = 'tv'\nbounds = '0:1'";
    let text = format!(
        "id = 'scans'\ntrials = 2\nscores = ['matthews']\n[grid]\nsize = 32\n{grid}\n{methods}"
    );
    Experiment::new(Spec::from_toml(&text)?).run()
}

#[test]
fn a_spec_scans_phantoms_and_scenes() {
    for scanner in [
        "scanner = 'radial'\nlines = 10\nnoise = 0.01",
        "scanner = 'fan'\nviews = 10\nphotons = 1e4",
    ] {
        let results =
            experiment(&format!("image = ['moved-head', 'disc', 'leaves']\n{scanner}")).unwrap();
        let errors = |method| {
            let rows = results.rows().iter().filter(|row| row.method() == method);
            rows.map(|row| row.number("relative_error").unwrap()).collect::<Vec<_>>()
        };
        assert_eq!(errors("tv").len(), 6);
        assert!(errors("tv").iter().sum::<f64>() < errors("direct").iter().sum(), "{scanner}");
        assert!(results.rows().iter().all(|row| row.number("matthews").is_some()));
    }
}

#[test]
fn mistakes_in_a_spec_are_named() {
    refused(experiment("image = 'haed'\nscanner = 'radial'\nlines = 4"), "head");
    refused(experiment("image = 'head'\nscanner = 'radial'"), "needs `lines`");
    refused(
        experiment("image = 'head'\nscanner = 'radial'\nlines = 4\nphotons = 9"),
        "`photons` must be left out",
    );
    refused(experiment("image = 'head'\nscanner = 'spiral'"), "unknown scanner");
}

#[test]
fn data_from_a_finer_grid_show_the_same_object_in_the_same_place() {
    for (side, fineness) in [(64, 2), (63, 3), (66, 2)] {
        let spot = Array2::from_shape_fn((side, side), |(i, j)| {
            (-(i as f64 - 25.0).hypot(j as f64 - 36.0).powi(2) / 60.0).exp()
        });
        let trial = scan(&spot, fineness, Scanner::Random(1.0), 0.0);
        assert!(error(&run(&trial.problem, "direct", &[]), &trial.truth) < 0.02, "{side}");
    }
}

#[test]
fn photon_noise_has_the_variance_of_counts() {
    let (object, scanner) = (Phantom::head().draw(64), Scanner::Parallel(60, 180.0));
    let exact = scan(&object, 1, scanner, 0.0).problem;
    let counted =
        ScanTrial::new(object.view(), 1, scanner, ScanNoise::Photons(1e4), &mut Rng::new(1));
    let counted = counted.unwrap().problem;
    let squares =
        exact.data().iter().zip(counted.data()).map(|(p, q)| (p - q).powi(2) * 1e4 * (-p).exp());
    assert!((squares.sum::<f64>() / exact.data().len() as f64 - 1.0).abs() < 0.07);
}
