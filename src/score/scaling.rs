//! Brings each feature to a mean of 0 and a standard deviation of 1.

/// In standard deviations. A placeholder such as -999 must not outweigh all other features.
const MOST_DEVIATIONS: f32 = 12.0;
/// Every real search has as many wrong targets as decoys, so no honest feature parts this many from all targets.
const FEWEST_TELLTALE_DECOYS: usize = 100;

/// The values beyond which a feature is a freak, and would inflate its deviation. They lie three widths
/// outside the range of all but a thousandth of the sample at each end.
pub fn fences(mut sample: Vec<f32>) -> (f32, f32) {
    sample.retain(|value| value.is_finite());
    sample.sort_unstable_by(f32::total_cmp);
    let freaks = sample.len() / 1000;
    match sample.get(freaks).zip(sample.iter().nth_back(freaks)) {
        Some((&low, &high)) if low < high => (low - 3.0 * (high - low), high + 3.0 * (high - low)),
        _ => (f32::MIN, f32::MAX),
    }
}

/// What is known of a column's finite values.
#[derive(Clone)]
pub struct Spread {
    pub count: usize,
    mean: f64,
    /// The sum of the squared deviations, kept up to date by Welford's method.
    squares: f64,
    decoys: usize,
    /// The lowest and the highest value of the targets, and of the decoys.
    ranges: [(f32, f32); 2],
}

impl Default for Spread {
    fn default() -> Self {
        let ranges = [(f32::INFINITY, f32::NEG_INFINITY); 2];
        Self { count: 0, mean: 0.0, squares: 0.0, decoys: 0, ranges }
    }
}

impl Spread {
    pub fn add(&mut self, value: f32, is_decoy: bool) {
        if !value.is_finite() {
            return;
        }
        self.count += 1;
        self.decoys += usize::from(is_decoy);
        let deviation = f64::from(value) - self.mean;
        self.mean += deviation / self.count as f64;
        self.squares += deviation * (f64::from(value) - self.mean);
        let (low, high) = &mut self.ranges[usize::from(is_decoy)];
        (*low, *high) = (low.min(value), high.max(value));
    }

    /// Whether all decoys lie on one side of all targets, or only one kind has values.
    pub fn gives_decoys_away(&self) -> bool {
        let [targets, decoys] = self.ranges;
        let is_one_sided = self.decoys == 0 && self.count >= 10 * FEWEST_TELLTALE_DECOYS;
        let are_apart = targets.0 > decoys.1 || decoys.0 > targets.1;
        is_one_sided || self.decoys >= FEWEST_TELLTALE_DECOYS && are_apart
    }

    /// `None` for a column that does not vary.
    pub fn scaling(&self) -> Option<Scaling> {
        let [targets, decoys] = self.ranges;
        let range = (targets.0.min(decoys.0), targets.1.max(decoys.1));
        let deviation = (self.squares / self.count as f64).sqrt();
        (range.0 < range.1).then_some(Scaling { range, mean: self.mean, deviation })
    }
}

#[derive(Clone, Copy)]
pub struct Scaling {
    range: (f32, f32),
    mean: f64,
    deviation: f64,
}

impl Scaling {
    pub fn apply(self, value: f32) -> f32 {
        if value.is_nan() {
            return 0.0;
        }
        let value = f64::from(value.clamp(self.range.0, self.range.1));
        (((value - self.mean) / self.deviation) as f32).clamp(-MOST_DEVIATIONS, MOST_DEVIATIONS)
    }
}
