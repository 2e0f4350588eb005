//! When to share work out.
//!
//! Nothing says how large a subtree is, and to keep track of a node's parent would double the time of a cheap fold. So a
//! walk only counts, until an alarm rings. The nodes that it then comes to, on its way up, are looked at one by one: once
//! those before have taken a while, the next may too, and its children become tasks. Each such attempt is paid for
//! by nodes that are walked without one, so that those which come to nothing take a small part of the time.

use std::time::{Duration, Instant};

/// To read the clock takes as long as several nodes, so a small tree never does.
const UNTIMED: u64 = 48;
/// How long a task should take at the least.
const TASK: Duration = Duration::from_micros(50);
/// The grain where there is no clock.
const CHEAP_GRAIN: u64 = 10_000;
/// After so many only children in a row, it is likely a list.
const LONE_CHILDREN: u32 = 16;
/// The least `caution` of a thread that is not in the pool, and must wake it.
const CAUTION_OUTSIDE: u32 = 2;

#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// The nodes so far, with those of finished tasks.
    pub nodes: u64,
    /// From so many on, the walk must ask at each node.
    pub alarm: u64,
    /// When the alarm was first to ring in the innermost node that was asked about.
    start: u64,
    /// No attempt is made before so many.
    next: u64,
    /// How many nodes are worth a task.
    grain: u64,
    /// How often to double that. It rises with each fork that was too short to gain time.
    caution: u32,
    lone: u32,
    trial: Trial,
}

/// The first nodes are timed, to find the grain.
#[derive(Clone, Copy)]
enum Trial {
    ToCome,
    Since(Instant, u64),
    Over,
}

/// The alarm outside a node.
#[derive(Clone, Copy)]
pub(super) struct Outer {
    alarm: u64,
    start: u64,
}

impl Pace {
    #[inline]
    pub fn new() -> Self {
        let [alarm, start, next] = [UNTIMED; 3];
        Self { nodes: 0, alarm, start, next, grain: 1, caution: 0, lone: 0, trial: Trial::ToCome }
    }

    /// That of a task.
    pub fn fresh(&self) -> Self {
        Self { nodes: 0, alarm: 0, start: 0, next: 0, caution: 0, lone: 0, ..*self }
    }

    #[inline(always)]
    pub fn rings(&self) -> bool {
        self.nodes >= self.alarm
    }

    /// Sets the alarm for a node that begins now.
    #[inline]
    pub fn enter(&mut self) -> Outer {
        let outer = Outer { alarm: self.alarm, start: self.start };
        self.alarm = self.next.max(self.nodes + self.grain);
        self.start = self.alarm;
        outer
    }

    #[inline]
    pub fn leave(&mut self, outer: Outer) {
        (self.alarm, self.start) = (outer.alarm.max(self.next), outer.start.max(self.next));
    }

    /// How many nodes the next may have, by those since the alarm first rang. Too many do less harm than too few.
    pub fn guess(&self) -> u64 {
        2 * self.nodes.saturating_sub(self.start)
    }

    /// Whether to make an attempt on what may be so many nodes.
    #[inline]
    pub fn is_due(&mut self, guess: u64) -> bool {
        self.nodes >= self.next && self.is_timed() && guess >= self.grain << self.caution
    }

    /// Whether the grain is known. If not, it takes a step towards that.
    fn is_timed(&mut self) -> bool {
        let grain = match self.trial {
            Trial::Over => return true,
            Trial::ToCome => {
                self.trial = now().map_or(Trial::Over, |now| Trial::Since(now, self.nodes));
                matches!(self.trial, Trial::Over).then_some(CHEAP_GRAIN)
            }
            Trial::Since(time, nodes) => match time.elapsed().div_duration_f64(TASK) {
                ..1.0 => None,
                tasks => Some(((self.nodes - nodes) as f64 / tasks) as u64 + 1),
            },
        };
        self.next = 2 * self.nodes;
        if let Some(grain) = grain {
            (self.trial, self.grain) = (Trial::Over, grain);
            self.caution = if rayon::current_thread_index().is_none() { CAUTION_OUTSIDE } else { 0 };
            self.next = if rayon::current_num_threads() > 1 { self.nodes } else { u64::MAX };
        }
        false
    }

    /// Whether to look into one more node that has no sibling left.
    pub fn may_descend(&mut self) -> bool {
        self.lone += 1;
        !self.lone.is_multiple_of(LONE_CHILDREN)
    }

    /// Pays for asking about a node, and for an attempt if it has `made` one.
    #[inline]
    pub fn pay(&mut self, made: bool) {
        (self.lone, self.next) = (0, self.next.saturating_add(self.grain / if made { 16 } else { 64 }));
    }

    /// Runs `fork`, which gives its number of nodes.
    pub fn time(&mut self, fork: impl FnOnce() -> u64) {
        let since = (self.caution > 0).then(now).flatten();
        self.nodes += fork();
        if let Some(since) = since {
            let was_short = since.elapsed() < TASK * (1 << CAUTION_OUTSIDE);
            self.caution =
                if was_short { self.caution + 1 } else { self.caution - 1 }.clamp(CAUTION_OUTSIDE, 32);
        }
    }
}

fn now() -> Option<Instant> {
    (!cfg!(target_family = "wasm")).then(Instant::now)
}
