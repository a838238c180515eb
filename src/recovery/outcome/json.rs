//! The object that `recover --json` prints. docs/your-data.md lists its keys.

use ndarray::Array1;
use num_complex::Complex64;
use serde_json::{Value, json};

use super::recovery::Recovery;
use crate::recovery::Solution;

impl Recovery {
    /// How the run ended and what it chose. Columns and rows are counted from 1, and a complex
    /// number is the list of its real and imaginary parts.
    pub fn json(&self) -> Value {
        let whole = &self.whole;
        let mut object = match &self.solutions[..] {
            [only] => self.json_of_one(only),
            all => json!({
                "status": whole.status.as_str(),
                "iterations": whole.iterations,
                "residual": whole.residual,
                "nonzeros": all.iter().map(Solution::nonzeros).sum::<usize>(),
                "distance_from_start": whole.distance_from_start,
                "cv_error": whole.cv_error,
                "joint": self.is_joint,
                "problems": all.iter().map(|solution| self.json_of_one(solution)).collect::<Value>(),
            }),
        };
        if self.is_joint {
            object["lambda"] = json!(whole.lambda);
            object["noise"] = json!(whole.noise);
        }
        object["method"] = json!(whole.method);
        object["seconds"] = json!(self.seconds);
        object["warnings"] = json!(self.warnings());
        if let Some(intercepts) = whole.intercepts() {
            let mut numbers: Vec<Value> =
                intercepts.iter().map(|&value| self.number(value)).collect();
            object["intercept"] =
                if numbers.len() == 1 { numbers.remove(0) } else { numbers.into() };
        }
        object
    }

    fn number(&self, value: Complex64) -> Value {
        if self.is_complex() { json!([value.re, value.im]) } else { json!(value.re) }
    }

    fn json_of_one(&self, solution: &Solution) -> Value {
        let values = solution.stacking.unstack(&solution.sparse().to_vec());
        let entry = |column: usize| {
            let of =
                |all: &Option<Array1<f64>>| all.as_ref().and_then(|all| all.get(column).copied());
            json!({
                "column": column + 1,
                "name": self.name(column),
                "value": self.number(values[(column, 0)]),
                "probability": of(&solution.probabilities),
                "standard_error": of(&solution.standard_errors),
            })
        };
        let pair =
            |&(column, other): &(usize, usize)| json!({ "chosen": column + 1, "other": other + 1 });
        let outliers = solution
            .outliers
            .as_ref()
            .map(|rows| rows.iter().map(|row| row + 1).collect::<Value>());
        json!({
            "status": solution.status.as_str(),
            "iterations": solution.iterations,
            "residual": solution.residual,
            "nonzeros": solution.nonzeros(),
            "distance_from_start": solution.distance_from_start,
            "lambda": solution.lambda,
            "noise": solution.noise,
            "cv_error": solution.cv_error,
            "error_increase": solution.error_increase,
            "outliers": outliers,
            "notes": solution.notes,
            "warnings": solution.warnings,
            "chosen": solution.chosen().into_iter().map(entry).collect::<Value>(),
            "groups": self.chosen_groups(solution),
            "lookalikes": solution.lookalikes.iter().map(pair).collect::<Value>(),
        })
    }
}
