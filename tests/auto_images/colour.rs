use ratioprox::solve::Observer;

use super::*;

/// One trial for each colour, with independent noise.
fn channels(scenes: [Array2<f64>; 3]) -> [ImageTrial; 3] {
    let rng = &mut Rng::new(2);
    let blur = |scene: Array2<f64>| {
        ImageTrial::new(scene.view(), kernel("disk:2"), Boundary::Unknown, 3.0, rng).unwrap()
    };
    scenes.map(blur)
}

fn jointly(trials: &[ImageTrial; 3]) -> Vec<Restoration> {
    let problems = trials.each_ref().map(|trial| trial.problem.clone());
    Auto::default().restore_channels(&problems, Observer::default()).unwrap()
}

#[test]
fn colours_that_share_their_edges_gain_from_each_other() {
    let grey = Scene::Leaves.draw((100, 100), 1);
    let tinted = |phase: f64| grey.mapv(|level| level + 15.0 * (level / 150.0 + phase).sin());
    let trials = channels([0.0, 2.0, 4.0].map(tinted));
    for (trial, joint) in trials.iter().zip(jointly(&trials)) {
        let alone = score(auto(&trial.problem).image.view(), trial);
        let gain = score(joint.image.view(), trial) - alone;
        assert!(gain > 1.0, "{gain}");
        assert!(mentions(&joint, "jointly"));
        assert!((joint.noise.unwrap() / 3.0 - 1.0).abs() < 0.1);
    }
}

#[test]
fn unrelated_channels_are_restored_one_by_one() {
    let trials = channels([1, 2, 3].map(|seed| Scene::Leaves.draw((64, 64), seed)));
    for (trial, restoration) in trials.iter().zip(jointly(&trials)) {
        assert_eq!(restoration.image, auto(&trial.problem).image);
    }
}

#[test]
fn a_grey_picture_in_three_channels_stays_grey() {
    let trial = leaves(kernel("disk:2"), Boundary::Unknown, 1.0);
    let problems = [(); 3].map(|()| trial.problem.clone());
    let alone = auto(&trial.problem).image;
    for joint in Auto::default().restore_channels(&problems, Observer::default()).unwrap() {
        assert!(largest_difference(&joint.image, &alone) < 0.5);
    }
}
