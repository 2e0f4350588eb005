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
/// With less time for each node of another member, to list them would cost more than it gains.
const PER_OTHER: Duration = Duration::from_nanos(200);
/// That time is taken anew after so many of them, or a long cheap stretch would hide dear ones.
const RECENT: u64 = 20_000;
/// After so many only children in a row, it is likely a list.
const LONE_CHILDREN: u32 = 16;

#[derive(Clone, Copy)]
pub(super) struct Pace {
    /// The nodes so far, with those of finished tasks.
    pub nodes: u64,
    /// This thread's nodes that are not of the member which is shared out.
    pub others: u64,
    /// When it began to time those, and their number then.
    since: Option<Mark>,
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
    clock: Clock,
    /// Takes what is read ahead, so that the compiler keeps the reading.
    pub read: usize,
}

/// The calling thread times its first nodes, and those between its forks, to find the grain. Tasks do not.
#[derive(Clone, Copy)]
enum Clock {
    ToStart,
    First(Mark),
    Again(Mark),
    None,
}

/// A time, and the nodes until then.
type Mark = (Instant, u64);

/// What tasks have done. Their attempts count too, or a wrong guess would cut a small tree into single nodes for free.
#[derive(Clone, Copy)]
pub(super) struct Work {
    nodes: u64,
    paid: u64,
}

impl Work {
    pub fn and(self, other: Self) -> Self {
        Self { nodes: self.nodes + other.nodes, paid: self.paid + other.paid }
    }
}

/// The alarm outside a node.
#[derive(Clone, Copy)]
pub(super) struct Outer {
    alarm: u64,
    start: u64,
}

/// A node that the walk has asked about, and is in.
pub(super) struct Asked {
    /// Whether to make an attempt on it.
    pub opens: bool,
    outer: Outer,
}

impl Pace {
    #[inline]
    pub fn new() -> Self {
        let [alarm, start, next] = [UNTIMED; 3];
        Self {
            nodes: 0,
            others: 0,
            since: None,
            alarm,
            start,
            next,
            grain: 1,
            caution: 0,
            lone: 0,
            clock: Clock::ToStart,
            read: 0,
        }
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
        match self.clock {
            Clock::Again(_) | Clock::None => return true,
            Clock::ToStart => match self.mark() {
                Some(mark) => self.clock = Clock::First(mark),
                None => (self.clock, self.grain) = (Clock::None, CHEAP_GRAIN),
            },
            Clock::First(mark) => {
                if self.measure(mark) {
                    self.clock = Clock::Again(mark);
                }
            }
        }
        (self.next, self.caution) = match self.clock {
            Clock::First(_) => (2 * self.nodes, 0),
            _ if rayon::current_num_threads() == 1 => (u64::MAX, 0),
            _ => (self.nodes, least_caution()),
        };
        false
    }

    fn mark(&self) -> Option<Mark> {
        (!cfg!(target_family = "wasm")).then(|| (Instant::now(), self.nodes))
    }

    /// Sets the grain by the nodes since a mark, if that is long enough ago.
    fn measure(&mut self, (time, nodes): Mark) -> bool {
        let tasks = time.elapsed().div_duration_f64(TASK);
        if tasks >= 1.0 {
            self.grain = ((self.nodes - nodes) as f64 / tasks) as u64 + 1;
        }
        tasks >= 1.0
    }

    /// Enters a node that may have so many.
    #[inline]
    pub fn ask(&mut self, guess: u64) -> Asked {
        Asked { opens: self.is_due(guess) && self.may_descend(), outer: self.enter() }
    }

    /// [`ask`](Self::ask) at another member. One thread lists and folds all of those, so there must be enough work for each.
    pub fn ask_other(&mut self, guess: u64) -> Asked {
        let pays = self.is_due(guess) && self.others_pay();
        self.since = self.since.or_else(|| Some((self.mark()?.0, self.others)));
        self.ask(if pays { guess } else { 0 })
    }

    fn others_pay(&mut self) -> bool {
        let Some((time, before)) = self.since else { return false };
        let others = self.others - before;
        self.since.take_if(|_| others >= RECENT);
        time.elapsed().div_duration_f64(PER_OTHER) >= others as f64
    }

    /// Whether to look into one more node that has no sibling left.
    fn may_descend(&mut self) -> bool {
        self.lone += 1;
        !self.lone.is_multiple_of(LONE_CHILDREN)
    }

    /// Leaves a node, and pays for the asking and for any attempt.
    #[inline]
    pub fn settle(&mut self, Asked { opens, outer }: Asked) {
        self.leave(outer);
        (self.lone, self.next) = (0, self.next.saturating_add(self.grain / if opens { 16 } else { 64 }));
    }

    /// That of a task which has ended.
    pub fn work(&self) -> Work {
        Work { nodes: self.nodes, paid: self.next }
    }

    /// Runs `fork`, and takes on its work.
    pub fn time(&mut self, fork: impl FnOnce(&Self) -> Work) {
        let mut start = None;
        if let Clock::Again(mark) = self.clock {
            self.measure(mark);
            start = self.mark();
        }
        let Work { nodes, paid } = fork(&Self {
            nodes: 0,
            others: 0,
            since: None,
            alarm: 0,
            start: 0,
            next: 0,
            caution: 0,
            lone: 0,
            clock: Clock::None,
            ..*self
        });
        (self.nodes, self.next) = (self.nodes + nodes, self.next.saturating_add(paid));
        if let (Some((start, _)), Some(end)) = (start, self.mark()) {
            let was_short = end.0 - start < TASK * (1 << least_caution());
            self.caution = if was_short { self.caution + 1 } else { self.caution.saturating_sub(1) }
                .clamp(least_caution(), 32);
            self.clock = Clock::Again(end);
        }
    }
}

/// A thread that is not in the pool must wake it, so it forks only for more work.
fn least_caution() -> u32 {
    if rayon::current_thread_index().is_none() { 2 } else { 0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_cheap_stretch_does_not_hide_dear_nodes_after_it() {
        let mut pace = Pace { clock: Clock::None, nodes: UNTIMED, ..Pace::new() };
        assert!(!pace.ask_other(100).opens);
        pace.others += 10_000_000_000;
        assert!(!pace.ask_other(100).opens);
        pace.others += 10;
        std::thread::sleep(10 * PER_OTHER);
        assert!(pace.ask_other(100).opens);
    }
}
