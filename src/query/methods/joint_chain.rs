//! Methods for a slotted link that work on the joint chain of its sources.

use super::{COSTLY, Guarantee, Method, Solver, looks};
use crate::slotted::exact;
use std::rc::Rc;

pub const METHODS: &[Method] = &[Method {
    look: &looks::EXACT,
    label: "Exact",
    guarantee: Guarantee::Exact,
    conditions: "Markov sources with whole amounts of work, a whole capacity, and a joint chain \
                 that is small enough. Every result has passed a self-check.",
    formula: r"P[Q > b] = \sum_u c_u \, e^{-\theta_u (\lfloor b \rfloor + 1)}",
    worked: "",
    citation: "The spectral expansion of Anick, Mitra and Sondhi (1982), in slotted time",
    solver: Solver::Slotted(|link| Ok(Rc::new(exact::solve(link)?))),
    cost_limit: COSTLY,
    is_monotone: true,
    brackets_exact: false,
}];
