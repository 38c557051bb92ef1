//! Tests through the public `evaluate`, in one binary so that they link once.

mod continuous;
mod links;
mod measured;
mod reference;
mod replay;
mod shape;
mod simulation;
mod support;
