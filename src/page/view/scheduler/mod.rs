//! Gets the numbers that a frame asks for: at once if they are cheap, and else from a worker.

mod exact_cache;
mod exact_curve;
mod request;
mod rounds;
mod service_time;
mod worker;

pub use exact_curve::runs_in_worker;
pub use request::{Delay, MeanTime, RequestKind, digest};
pub use service_time::with_service_time;
pub use worker::{Job, JobResult, Worker};

use crate::model::{Curve, Measure, System};
use crate::numeric::{Unavailable, budget};
use crate::query::facts::Fact;
use crate::query::{Engine, Method, MethodSpec, Numbers, Question, methods};
use crate::simulate::Estimates;
use exact_cache::ExactCache;
use lru::LruCache;
use request::{Request, Response, solve_digest};
use rounds::Round;
use std::cell::{Cell, RefCell};
use std::num::NonZeroUsize;
use std::rc::Rc;

/// Operations that one task, and all the tasks of a frame, may take on the main thread.
const TASK_LIMIT: f64 = 2.5e6;
const FRAME_LIMIT: f64 = 7e6;
/// Operations for which the exact curve of the link that is set is solved in the frame.
const SOLVE_LIMIT: f64 = 1.2e7;
/// Frames for which that is not tried again after a link has cost more.
const FRAMES_WITHOUT_SOLVE: u32 = 12;
/// Rounds of sampling that go ahead of all other jobs.
pub const EARLY_ROUNDS: u32 = 3;
const RESPONSES_KEPT: NonZeroUsize = NonZeroUsize::new(1024).unwrap();
const KINDS_KEPT: NonZeroUsize = NonZeroUsize::new(256).unwrap();

#[derive(Clone, Debug, PartialEq)]
pub enum Fetched<T> {
    Ready(T),
    /// On its way from a worker.
    Pending,
    Unavailable(String),
}

impl<T> Fetched<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Fetched<U> {
        match self {
            Self::Ready(value) => Fetched::Ready(change(value)),
            Self::Pending => Fetched::Pending,
            Self::Unavailable(reason) => Fetched::Unavailable(reason),
        }
    }

    pub fn ready(self) -> Option<T> {
        if let Self::Ready(value) = self { Some(value) } else { None }
    }
}

pub struct Scheduler {
    engine: Engine,
    exact_cache: Rc<ExactCache>,
    responses: RefCell<LruCache<u64, Result<Rc<Response>, Unavailable>>>,
    /// Kinds of request that were too costly when last run, and so go straight to a worker.
    costly: RefCell<LruCache<u64, ()>>,
    /// What this frame still needs, most urgent first.
    wanted: RefCell<Vec<(u64, Request)>>,
    allowance: Cell<f64>,
    is_dragging: Cell<bool>,
    frames_without_solve: Cell<u32>,
}

impl Default for Scheduler {
    fn default() -> Self {
        let exact_cache = Rc::new(ExactCache::default());
        Self {
            engine: exact_cache.engine(),
            exact_cache,
            responses: RefCell::new(LruCache::new(RESPONSES_KEPT)),
            costly: RefCell::new(LruCache::new(KINDS_KEPT)),
            wanted: RefCell::default(),
            allowance: Cell::new(FRAME_LIMIT),
            is_dragging: Cell::new(false),
            frames_without_solve: Cell::new(0),
        }
    }
}

impl Scheduler {
    pub fn begin_frame(&self, is_dragging: bool) {
        self.wanted.borrow_mut().clear();
        self.allowance.set(FRAME_LIMIT);
        self.is_dragging.set(is_dragging);
        self.frames_without_solve.update(|frames| frames.saturating_sub(1));
        self.exact_cache.begin_frame();
    }

    /// Solves this system's exact curve now if that is quick, so that a drag never waits for it.
    pub fn solve_if_quick(&self, system: &System, measure: Measure) {
        let question = Question::Tail { buffers: Vec::new() };
        let exact = methods::row(system.kind(), measure, &question, Method::Exact);
        let Some(exact) = exact.filter(|exact| runs_in_worker(exact, system)) else { return };
        if self.frames_without_solve.get() == 0 {
            self.exact_cache.solving_up_to(SOLVE_LIMIT, || drop(self.engine.curve(exact, system)));
            if !self.exact_cache.take_missing().is_empty() {
                self.frames_without_solve.set(FRAMES_WITHOUT_SOLVE);
            }
        }
    }

    #[cfg(test)]
    pub fn stop_solving_in_frames(&self) {
        self.frames_without_solve.set(u32::MAX);
    }

    pub fn numbers(
        &self,
        system: &System,
        method: Option<&'static MethodSpec>,
        task: RequestKind,
    ) -> Fetched<Numbers> {
        self.fetch(Request { system: system.clone(), method, task }).map(
            |response| match &*response {
                Response::Numbers(numbers) => numbers.clone(),
                _ => Numbers::Amounts(Vec::new()),
            },
        )
    }

    /// The latest estimates of importance sampling at these buffers, and whether it goes on. It does
    /// until `is_enough` holds of the estimates and the number of rounds behind them.
    pub fn sample(
        &self,
        system: &System,
        method: &'static MethodSpec,
        buffers: Vec<f64>,
        seed: u64,
        is_enough: &dyn Fn(&Estimates, u32) -> bool,
    ) -> (Fetched<Numbers>, bool) {
        let mut latest = Fetched::Pending;
        for round in 0.. {
            let task = RequestKind::Sample { buffers: buffers.clone(), seed, round };
            let response =
                match self.fetch(Request { system: system.clone(), method: Some(method), task }) {
                    Fetched::Ready(response) => response,
                    Fetched::Pending => break,
                    Fetched::Unavailable(reason) => return (Fetched::Unavailable(reason), false),
                };
            let Response::Round(Round { estimates, is_finished }) = &*response else { break };
            if estimates.points.iter().any(Option::is_some) {
                latest = Fetched::Ready(Numbers::EstimatedProbabilities(estimates.clone()));
            }
            if *is_finished || is_enough(estimates, round + 1) {
                let reason =
                    estimates.notes.first().map_or("No path reached the buffer.", String::as_str);
                return (
                    if latest == Fetched::Pending {
                        Fetched::Unavailable(reason.into())
                    } else {
                        latest
                    },
                    false,
                );
            }
        }
        (latest, true)
    }

    pub fn facts(&self, system: &System, question: Question) -> Fetched<Vec<Fact>> {
        self.fetch(Request {
            system: system.clone(),
            method: None,
            task: RequestKind::Facts(question),
        })
        .map(|response| match &*response {
            Response::Facts(facts) => facts.clone(),
            _ => Vec::new(),
        })
    }

    /// A method's curve, if it is at hand or cheap.
    pub fn curve(
        &self,
        method: &MethodSpec,
        system: &System,
    ) -> Result<Rc<dyn Curve>, Unavailable> {
        let curve = budget::limited(FRAME_LIMIT, || self.engine.curve(method, system));
        self.exact_cache.take_missing();
        curve
    }

    /// The operations that the exact solve of this system took, once it has ended.
    pub fn cost_of_exact(&self, system: &System, measure: Measure) -> Option<f64> {
        self.exact_cache.cost(solve_digest(&system.with_constant_service(), measure))
    }

    fn fetch(&self, request: Request) -> Fetched<Rc<Response>> {
        let id = request.digest();
        let known = self.responses.borrow_mut().get(&id).cloned();
        match known.or_else(|| self.attempt(id, request)) {
            Some(Ok(response)) => Fetched::Ready(response),
            Some(Err(reason)) => Fetched::Unavailable(reason.to_string()),
            None => Fetched::Pending,
        }
    }

    fn attempt(&self, id: u64, request: Request) -> Option<Result<Rc<Response>, Unavailable>> {
        if let Some(reason) = request.plain_refusal() {
            return Some(Err(reason));
        }
        let is_sampled = request.method.is_some_and(MethodSpec::is_sampled);
        if is_sampled || request.is_exact_region() {
            // These are slow, so in a drag they would be abandoned at once. A first round is quick.
            let is_quick = matches!(&request.task, RequestKind::Sample { buffers, round: 0, .. } if buffers.len() == 1);
            if is_quick || !self.is_dragging.get() {
                self.want(id, request);
            }
            return None;
        }
        let limit = TASK_LIMIT.min(self.allowance.get());
        if !self.costly.borrow().contains(&request.kind()) {
            let (outcome, spent) = budget::metered(limit, || request.perform(&self.engine, false));
            self.allowance.set(self.allowance.get() - spent);
            let missing = self.exact_cache.take_missing();
            if !missing.is_empty() {
                for (system, measure) in missing {
                    let solve = Request { system, method: None, task: RequestKind::Solve(measure) };
                    self.want(solve.digest(), solve);
                }
                return None;
            }
            if !matches!(outcome, Err(Unavailable::OutOfBudget)) {
                let outcome = outcome.map(Rc::new);
                self.responses.borrow_mut().put(id, outcome.clone());
                return Some(outcome);
            }
            // A solved tail is cheap to read, so its requests stay here, where all the solves are.
            let reads_tail = request.reads_exact_curve()
                && request.method.is_some_and(|it| it.measure == Measure::Tail);
            if limit == TASK_LIMIT && !reads_tail {
                self.costly.borrow_mut().put(request.kind(), ());
            }
        }
        self.want(id, request);
        None
    }

    fn want(&self, id: u64, request: Request) {
        let mut wanted = self.wanted.borrow_mut();
        if wanted.iter().all(|other| other.0 != id) {
            // What puts a value or a curve on the main chart goes ahead of the searches, but behind
            // the first job of all, which is for the verdict.
            let is_early = |request: &Request| match &request.task {
                RequestKind::Sample { round, .. } => *round < EARLY_ROUNDS,
                RequestKind::Ask { question: Question::Tail { .. }, .. } => {
                    request.reads_exact_curve()
                }
                _ => false,
            };
            let first_late = (1..wanted.len()).find(|&place| !is_early(&wanted[place].1));
            let place = first_late.filter(|_| is_early(&request)).unwrap_or(wanted.len());
            wanted.insert(place, (id, request));
        }
    }

    /// The id of each job that the last frame waits for, and the worker that must do it, if any.
    /// Ids are text, since JavaScript has no 64-bit number.
    pub fn wanted(&self) -> Vec<(String, Option<u8>)> {
        self.wanted
            .borrow()
            .iter()
            .map(|(id, request)| (id.to_string(), request.worker()))
            .collect()
    }

    pub fn job(&self, id: &str) -> Option<Job> {
        let wanted = self.wanted.borrow();
        let (id, request) = wanted.iter().find(|wanted| id.parse() == Ok(wanted.0))?;
        Some(Job::new(*id, request))
    }

    pub fn deliver(&self, done: JobResult) {
        let outcome = done.outcome.map_err(Unavailable::into_final);
        if done.is_solve {
            return self.exact_cache.put(done.id, outcome, done.cost);
        }
        if done.cost < TASK_LIMIT {
            self.costly.borrow_mut().pop(&done.kind);
        }
        self.responses.borrow_mut().put(done.id, outcome.map(Rc::new));
    }
}
