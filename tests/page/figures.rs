use base64::prelude::{BASE64_STANDARD, Engine};
use ratioprox::ndarray::{Array1, Array2, Array3};
use ratioprox::plot::{Chart, Gallery};
use ratioprox::random::Rng;

use crate::AWKWARD;

/// The values of one attribute in every element with this tag.
fn attributes<'a>(svg: &'a str, tag: &str, name: &str) -> Vec<&'a str> {
    let value = |element: &'a str| {
        let opening = element.split('>').next()?;
        opening.split_once(&format!(" {name}=\""))?.1.split('"').next()
    };
    svg.split(&format!("<{tag}")).skip(1).filter_map(value).collect()
}

fn heights_of_circles(chart: &Chart) -> Vec<f64> {
    attributes(&chart.figure().svg(), "circle", "cy").iter().map(|y| y.parse().unwrap()).collect()
}

#[test]
fn a_logarithmic_axis_spaces_decades_evenly_and_labels_powers() {
    let chart = Chart::new("x", "y").log_y().points("", [1.0, 2.0, 3.0], [1e-4, 1e-2, 1.0]);
    let heights = heights_of_circles(&chart);
    assert!(heights[0] > heights[1] && (heights[0] - 2.0 * heights[1] + heights[2]).abs() <= 2.0);
    assert!(chart.figure().svg().contains(">−3</tspan>"));
}

#[test]
fn the_legend_lies_below_the_data() {
    let svg = Chart::new("x", "y").line("h2-apg", [0.0, 1.0], [0.0, 1.0]).figure().svg();
    // The parts of a figure are groups, and only a key holds the name.
    let starts = svg.match_indices("\n<g transform").map(|found| found.0 + 1);
    let (plot, legend) = svg.split_at(starts.max().unwrap());
    assert!(legend.contains(">h2-apg<") && !plot.contains(">h2-apg<"));
    let top: f64 = legend.split([' ', ')']).nth(2).unwrap().parse().unwrap();
    assert!(attributes(plot, "circle", "cy").iter().all(|y| y.parse::<f64>().unwrap() < top));
}

#[test]
fn a_name_keeps_its_colour_and_companions_differ() {
    let colours = |names: &[&str]| -> Vec<String> {
        let add = |chart: Chart, name: &&str| chart.band(name, [0.0, 1.0], [0.0; 2], [1.0; 2]);
        let svg = names.iter().fold(Chart::new("x", "y"), add).figure().svg();
        attributes(&svg, "polygon", "fill")
            .iter()
            .take(names.len())
            .map(|c| c.to_string())
            .collect()
    };
    assert_eq!(colours(&["h2-apg", "mba"])[0], colours(&["l1", "h2-apg"])[1]);
    assert_eq!(colours(&["mine"])[0], colours(&["l1", "mine"])[1]);
    let mut all = colours(&["a", "b", "i", "q", "soft", "h2-apg", "h2-admm", "hard"]);
    all.sort();
    all.dedup();
    assert_eq!(all.len(), 8);
}

#[test]
fn text_stays_text() {
    let chart = Chart::new(AWKWARD, AWKWARD).title(AWKWARD).line(AWKWARD, [1.0], [1.0]);
    let gallery = Gallery::new().image(AWKWARD, &Array2::zeros((2, 2)));
    for svg in [chart.figure().svg(), gallery.figure().svg()] {
        assert!(svg.contains("&lt;script&gt;") && !svg.contains("<script"));
        assert!(!svg.contains('\u{1}') && !svg.contains("<tspan"));
    }
}

#[test]
fn any_numbers_give_a_small_figure_with_everything_inside() {
    let odd = [0.0, -0.0, 1.0, 1.0 + 1e-15, -3.0, 5e-324, 1e-300, 1e300, f64::MAX, f64::MIN];
    let odd = [&odd[..], &[f64::NAN, f64::INFINITY, f64::NEG_INFINITY, 1e15, 1e15 + 1.0]].concat();
    let mut rng = Rng::new(3);
    for case in 0..600 {
        let mut draw = || (0..case % 4).map(|_| odd[rng.below(odd.len())]).collect::<Vec<f64>>();
        let (x, y, ends) = (draw(), draw(), draw());
        let mut chart = Chart::new("x", "y").line("l1", &x, &y).stems("", &x, &y);
        chart = chart.band("l1", &x, &y, &ends);
        chart = if case % 3 == 0 { chart.log_x().log_y() } else { chart };
        chart = if case % 20 == 2 { chart.y_range(ends[0], ends[1]) } else { chart };
        let svg = chart.figure().svg();
        assert!(svg.len() < 40_000 && !svg.contains("NaN") && !svg.contains("inf"), "{chart:?}");
        let inside = heights_of_circles(&chart).iter().all(|y| (80.0..2200.0).contains(y));
        assert!(inside, "{chart:?}");
    }
}

#[test]
fn a_million_points_keep_their_spike_in_a_small_file() {
    let mut rng = Rng::new(4);
    let x = Array1::range(0.0, 1e6, 1.0);
    let mut y = x.mapv(|_| rng.normal());
    assert!(Chart::new("x", "y").stems("l1", &x, &y).figure().svg().len() < 2_000_000);
    y[654_321] = 1000.0;
    let svg = Chart::new("x", "y").line("h2-apg", &x, &y).figure().svg();
    let line = attributes(&svg, "polyline", "points").into_iter().max_by_key(|line| line.len());
    let heights = line.unwrap().split_whitespace().map(|point| point.split_once(',').unwrap().1);
    assert!(svg.len() < 60_000 && heights.map(|y| y.parse::<i32>().unwrap()).min() < Some(200));
}

#[test]
fn a_crop_holds_the_pixels_that_it_frames() {
    let image = Array2::from_shape_fn((20, 30), |(row, column)| (10 * row + column) as f64);
    let svg = Gallery::new().image("", &image).range(0.0, 255.0).zoom_at(3, 5, 2).figure().svg();
    let file = attributes(&svg, "image", "href")[1].split_once(',').unwrap().1;
    let file = std::io::Cursor::new(BASE64_STANDARD.decode(file).unwrap());
    let mut pixels = [0; 4];
    png::Decoder::new(file).read_info().unwrap().next_frame(&mut pixels).unwrap();
    assert_eq!(pixels, [35, 36, 45, 46]);
}

#[test]
fn odd_images_are_drawn() {
    for shape in [(0, 0, 1), (1, 1, 1), (1, 900, 3), (40, 0, 3), (9, 9, 0), (30, 20, 4)] {
        for value in [0.0, f64::NAN, 1e300] {
            let pixels = Array3::from_elem(shape, value);
            let gallery = Gallery::new().image("a", &pixels).image("b", &Array2::ones((5, 7)));
            for gallery in [gallery.clone().zoom(), gallery.zoom_at(99, 99, 0)] {
                let images = gallery.figure().svg().matches("data:image/png").count();
                assert_eq!(images, if pixels.is_empty() { 2 } else { 4 });
            }
        }
    }
}

#[test]
fn a_name_that_promises_another_format_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    let error = Chart::new("x", "y").figure().save(folder.path().join("a.png")).unwrap_err();
    assert!(error.to_string().contains(".svg") && !folder.path().join("a.png").exists());
}
