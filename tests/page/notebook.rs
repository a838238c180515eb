//! What a notebook shows.

use std::process::Command;

use ratioprox::experiment::{Experiment, Spec};
use ratioprox::imaging::{ImageProblem, Restorer, Tikhonov};
use ratioprox::plot;
use ratioprox::recovery::{Parameters, solver};
use ratioprox::trial::{Design, Scene};

const CHILD: &str = "RATIOPROX_TEST_DISPLAY";

fn display_everything() -> ratioprox::Result<()> {
    let trial = Design::gaussian(16, 32, 0.0).sparsity(2).trial(1, 0)?;
    let mut parameters = Parameters::default();
    parameters.lambda = Some(1e-3);
    let solution = solver("h2-apg", &parameters)?.solve_with_history(&trial.problem)?;
    solution.evcxr_display();
    plot::signal(&solution.x, &trial.truth).evcxr_display();
    plot::convergence([&solution]).evcxr_display();
    plot::fit(&trial.problem, &solution).evcxr_display();

    let sharp = Scene::Leaves.draw((32, 32), 1);
    let problem = ImageProblem::new(sharp.clone(), "average:3".parse()?)?;
    let restoration = Tikhonov::default().restore(&problem)?;
    problem.evcxr_display();
    restoration.evcxr_display();
    plot::images(&[("Sharp", &sharp), ("Restored", &restoration.image)]).evcxr_display();

    let spec =
        Spec::builtin("support")?.grid("s", [2, 6])?.trials(2).only_methods(&["l1", "l-a1"])?;
    let results = Experiment::new(spec).run()?;
    results.evcxr_display();
    results.paired("l1")?.evcxr_display();
    #[cfg(feature = "report")]
    {
        let text = "+++\n+++\n{{ figure(id='rate') }} {{ table(id='errors', value='missing') }}";
        let study = ratioprox::report::Study::new(text, [results.spec().clone()])?;
        study.run()?.evcxr_display();
    }
    assert!(results.plot("relative_eror").unwrap_err().to_string().contains("`relative_error`?"));
    Ok(())
}

/// The kernel reads standard output, so this test runs itself again and reads that.
#[test]
fn values_show_themselves_as_the_kernel_expects() {
    if std::env::var_os(CHILD).is_some() {
        return display_everything().unwrap();
    }
    let mut child = Command::new(std::env::current_exe().unwrap());
    let run =
        child.args(["values_show_themselves", "--nocapture"]).env(CHILD, "1").output().unwrap();
    assert!(run.status.success(), "{}", String::from_utf8_lossy(&run.stderr));
    let output = String::from_utf8(run.stdout).unwrap();
    let (html, svg) = ("text/html", "image/svg+xml");
    let expected = [
        (html, ">h2-apg</td>"),
        (svg, ">truth<"),
        (svg, ">Objective<"),
        (svg, ">fitted<"),
        (svg, "data:image/png"),
        (html, ">tikhonov<"),
        (svg, ">Restored<"),
        (html, "<img alt=\"Success rate"),
        (html, "difference in success rate"),
        #[cfg(feature = "report")]
        (html, "\"><p>Table 1. Missing entries"),
    ];
    let contents: Vec<&str> = output.split("EVCXR_BEGIN_CONTENT ").skip(1).collect();
    assert_eq!(contents.len(), expected.len());
    for (content, (mime_type, part)) in contents.into_iter().zip(expected) {
        let (content, _) = content.split_once("\nEVCXR_END_CONTENT\n").unwrap();
        assert!(content.starts_with(&format!("{mime_type}\n")) && content.contains(part), "{part}");
    }
}
