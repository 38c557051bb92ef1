//! The stationary tail of a slotted link, to a relative 1e-8. See `docs/numerics-exact.md`.

mod check;
mod doubling;
mod galerkin;
mod iteration;
mod modes;
mod problem;
mod table;
mod tail;
mod terms;
#[cfg(test)]
mod tests;
mod window;

pub use tail::ExactTail;

use crate::model::SlottedLink;
use crate::numeric::{Outcome, Unavailable, budget};
use check::Rigour;
use modes::Sources;
use problem::{Problem, Solver};

/// For a link that can queue and is not overloaded. Solvers are tried in turn, the likeliest first,
/// until one passes the self-check.
pub fn solve(link: &SlottedLink) -> Outcome<ExactTail> {
    let problem = Problem::new(link)?;
    let mut refusal = None;
    let mut attempt = |solver: Solver| {
        let outcome = check::twice(&|rigour| problem.solve(solver, rigour));
        // A larger allowance might have been enough, so running out outranks any other reason.
        outcome
            .map_err(|reason| {
                if refusal != Some(Unavailable::TooCostly) {
                    refusal = Some(reason)
                }
            })
            .ok()
    };
    if problem.sources.as_ref().is_some_and(Sources::suits_modes)
        && let Some(tail) = attempt(Solver::Galerkin)
    {
        return Ok(tail);
    }
    let solved = general_solvers(&problem)?.into_iter().find_map(&mut attempt);
    solved.ok_or(refusal.unwrap_or(Unavailable::TooCostly))
}

fn general_solvers(problem: &Problem) -> Outcome<Vec<Solver>> {
    let mut solvers = vec![Solver::Iteration];
    if problem.lightness()? < problem::LIGHT {
        solvers.insert(usize::from(!problem.favours_projection()?), Solver::Projection);
    }
    // A very steep tail ripples for so many levels that iteration would tabulate them for long.
    let doubling_first =
        if (12.0..1e3).contains(&(problem.decay_rate * problem.unit)) { 1e8 } else { 2e7 };
    match problem.doubling_cost()? {
        cost if cost < doubling_first => solvers.insert(0, Solver::Doubling),
        cost if 2.0 * cost < budget::remaining() => solvers.push(Solver::Doubling),
        _ => {}
    }
    Ok(solvers)
}
