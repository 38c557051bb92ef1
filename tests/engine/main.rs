//! Tests through the public `evaluate`, in one binary so that they link once.

mod reference;
mod replay;
mod simulation;
mod support;
