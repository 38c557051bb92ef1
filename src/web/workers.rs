//! What runs in the page's workers.

use super::values::{from_js, to_js};
use crate::model::{Checked, Trace};
use crate::numeric::Unavailable;
use crate::view::desk::Worker;
use crate::view::simulation;
use std::sync::Arc;
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
#[derive(Default)]
pub struct Solver(Worker);

#[wasm_bindgen]
impl Solver {
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Keeps a trace for the jobs that follow.
    pub fn hold(&mut self, work: Vec<f64>) -> Checked<()> {
        self.0.trace = Some(Arc::new(Trace::new(work)?));
        Ok(())
    }

    pub fn run(&self, job: JsValue) -> Result<JsValue, JsValue> {
        from_js(job).map(|job| to_js(&self.0.run(job)))
    }
}

#[wasm_bindgen]
pub struct Simulator(simulation::Simulator);

fn refusal(reason: Unavailable) -> JsValue {
    crate::Error::new("", reason.to_string()).into()
}

#[wasm_bindgen]
impl Simulator {
    #[wasm_bindgen(constructor)]
    pub fn new(plan: JsValue) -> Result<Self, JsValue> {
        simulation::Simulator::new(from_js(plan)?).map(Self).map_err(refusal)
    }

    pub fn advance(&mut self, slots: u32) -> Result<JsValue, JsValue> {
        self.0.advance(slots.into()).map(|progress| to_js(&progress)).map_err(refusal)
    }
}
