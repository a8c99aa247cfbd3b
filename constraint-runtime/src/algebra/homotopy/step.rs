//! The control of the steps along one path, whose time rises from far below 0 to 0.

/// A path starts where every term outside its cell has faded by `e` to this power.
const FADED: f64 = 9.0;
/// A step covers this share of the time that is left at most, so that no term fades in unseen.
const LONGEST_SHARE: f64 = 0.6;
const LARGEST_GROWTH: f64 = 3.0;
/// At first, steps aim at this relative error of the prediction, and at this ratio of Newton's
/// second correction to its first.
const AIMED_ERROR: f64 = 0.04;
const AIMED_CONTRACTION: f64 = 0.04;
/// A step that is off by this many times its aim is taken back.
const REFUSED: f64 = 5.0;
/// A first correction of this share of the aim needs no second.
const ALREADY_THERE: f64 = 1e-3;
/// The last correction of a path, after which the next would be lost in rounding.
const CONVERGED: f64 = 1e-9;
const LAST_CORRECTIONS: u32 = 8;
/// At first, a path that still cannot reach its end from this near is taken to diverge.
const NEAREST_TO_END: f64 = 1e-7;
const MOST_STEPS: f64 = 1000.0;

/// What is to be done after one iteration of Newton's method.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Order {
    Correct,
    /// Keep the point, and predict the next.
    Accept,
    /// Predict again, from the last point that was kept.
    Refuse,
    Finish,
    GiveUp,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Stepper {
    /// That of the point which is being corrected.
    pub time: f64,
    /// Those of the last two points that were kept.
    kept: f64,
    earlier: f64,
    /// From so near, a step may go to the end.
    last_leg: f64,
    /// The aims are multiplied by this, which is at most 1.
    care: f64,
    steps: u32,
    corrections: u32,
    errors: [f64; 2],
}

impl Stepper {
    pub fn new(least_slack: f64, greatest_slack: f64, care: f64) -> Self {
        let time: f64 = -FADED / least_slack;
        Self {
            time,
            kept: time,
            earlier: time,
            last_leg: 1.0 / greatest_slack,
            care,
            ..Self::default()
        }
    }

    /// Takes the relative size of Newton's correction at [`Self::time`], and moves that if need be.
    #[inline]
    pub fn judge(&mut self, error: f64) -> Order {
        self.corrections += 1;
        let (first, last): (f64, f64) = (self.errors[0], self.errors[1]);
        self.errors = [if self.corrections == 1 { error } else { first }, error];
        let aim: f64 = AIMED_ERROR * self.care;
        // How far off the step is, where 1 is as aimed.
        let miss: f64 = match self.corrections {
            1 => error / aim,
            _ if error < CONVERGED => first / aim,
            _ => (error / (last * AIMED_CONTRACTION * self.care)).max(first / aim),
        };
        if error.is_nan() || miss > REFUSED || self.corrections > LAST_CORRECTIONS {
            return self.refuse();
        }
        if self.time == 0.0 {
            return if error < CONVERGED {
                Order::Finish
            } else {
                Order::Correct
            };
        }
        if self.corrections == 1 && miss > ALREADY_THERE {
            return Order::Correct;
        }
        // The error of a cubic prediction grows with the fourth power of the step.
        let growth: f64 = (1.0 / miss.sqrt().sqrt()).min(LARGEST_GROWTH);
        let step: f64 = match self.time - self.kept {
            0.0 => -self.time * LONGEST_SHARE / LARGEST_GROWTH,
            last => last * growth,
        };
        (self.earlier, self.kept) = (self.kept, self.time);
        self.go(step, Order::Accept)
    }

    fn refuse(&mut self) -> Order {
        if self.steps == 0 {
            // The other terms have not faded enough.
            *self = Self::new(FADED / (-2.0 * self.time), 1.0 / self.last_leg, self.care);
            return if self.time.is_finite() {
                Order::Refuse
            } else {
                Order::GiveUp
            };
        }
        self.go(0.5 * (self.time - self.kept), Order::Refuse)
    }

    fn go(&mut self, step: f64, order: Order) -> Order {
        let step: f64 = step.min(self.last_leg - LONGEST_SHARE * self.kept);
        self.time = (self.kept + step).min(0.0);
        (self.steps, self.corrections) = (self.steps + 1, 0);
        let is_stuck: bool = self.time == self.kept
            || f64::from(self.steps) * self.care > MOST_STEPS
            || (order == Order::Refuse && -self.kept < NEAREST_TO_END * self.care.powi(4));
        if is_stuck { Order::GiveUp } else { order }
    }

    /// The prediction is the last point plus these times its tangent, the chord to the point before
    /// it, and the tangent there: Hermite's cubic.
    #[inline]
    pub fn weights(&self) -> [f64; 3] {
        let (step, last): (f64, f64) = (self.time - self.kept, self.kept - self.earlier);
        if last == 0.0 {
            return [step, 0.0, 0.0];
        }
        let ratio: f64 = step / last;
        [
            step * (1.0 + ratio) * (1.0 + ratio),
            ratio * ratio * (3.0 + 2.0 * ratio),
            step * ratio * (1.0 + ratio),
        ]
    }
}
