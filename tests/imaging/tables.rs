//! The paper's Tables 4 and 5. Its images cannot be shipped, so these tests need `../shared`.

use std::fs::{File, read_to_string};
use std::io::BufReader;
use std::path::Path;

use ratioprox::imaging::{Oracle, Parameters, restore_with_oracle, restorer};
use ratioprox::metrics::{psnr, ssim_paper};
use ratioprox::ndarray::Array2;
use ratioprox::operator::Boundary;
use ratioprox::random::Rng;
use ratioprox::trial::ImageTrial;

fn grey_png(path: &Path) -> Array2<f64> {
    let mut reader =
        png::Decoder::new(BufReader::new(File::open(path).unwrap())).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    reader.next_frame(&mut bytes).unwrap();
    Array2::from_shape_vec((512, 512), bytes).unwrap().mapv(f64::from)
}

/// Reruns the h2-ADMM rows, and the TV-PAPC rows that `wanted` picks.
fn check_rows(wanted: fn(&str) -> bool) {
    let shared = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared");
    if !shared.join("images").is_dir() {
        return eprintln!("skipped: ../shared/images is absent");
    }
    let tables = ["table4-deblur.csv", "table5-deblur-noisy.csv"]
        .map(|name| read_to_string(shared.join("paper").join(name)).unwrap());
    let mut tv_gaps = Vec::new();
    for line in tables.iter().flat_map(|table| table.lines().skip(1)) {
        let fields: Vec<&str> = line.split(',').collect();
        let number = |column: usize| fields[column].parse::<f64>().ok();
        let (image, method, noise) = (fields[0], fields[3], number(2).unwrap());
        let mut parameters = Parameters::default();
        (parameters.lambda, parameters.rho) = (number(4), number(5));
        let oracle = match method {
            "h2-admm" => Oracle::BestIterate,
            _ if wanted(line) => {
                parameters.max_iter = Some(if number(8).unwrap() < 12.0 { 200 } else { 500 });
                Oracle::FirstDrop
            }
            _ => continue,
        };
        let truth = grey_png(&shared.join(format!("images/{image}.png")));
        let (kernel, rng) = (fields[1].parse().unwrap(), &mut Rng::new(1));
        let trial = ImageTrial::new(truth.view(), kernel, Boundary::Reflect, noise, rng).unwrap();
        let restorer = restorer(method, &parameters).unwrap();
        let ours = restore_with_oracle(&*restorer, &trial.problem, truth.view(), oracle).unwrap();
        let gap = psnr(ours.image.view(), truth.view(), 255.0).unwrap() - number(6).unwrap();
        let ssim_gap = ssim_paper(ours.image.view(), truth.view()).unwrap() - number(7).unwrap();
        println!("{line}: PSNR {gap:+.4}, SSIM {ssim_gap:+.4}, iterate {}", ours.iterations);
        assert!(noise > 0.0 || ssim_gap.abs() < if method == "h2-admm" { 0.001 } else { 0.005 });
        match (method, image) {
            ("tv-papc", _) => tv_gaps.push(gap.abs()),
            _ if noise == 0.0 => assert!(gap.abs() < 0.01),
            (_, "fingerprint") => assert!(gap.abs() < 0.1),
            _ => assert!(gap.abs() < 0.7),
        }
    }
    tv_gaps.sort_by(f64::total_cmp);
    assert!(tv_gaps[tv_gaps.len() / 2] < 0.05, "{tv_gaps:?}");
}

#[test]
fn the_printed_scores_are_reproduced() {
    check_rows(|line| line.starts_with("barbara,average:9,"));
}

#[test]
#[ignore = "adds the slow TV-PAPC rows"]
fn all_printed_scores_are_reproduced() {
    check_rows(|_| true);
}
