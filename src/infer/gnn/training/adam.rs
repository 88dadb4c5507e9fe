//! The Adam optimiser (Kingma and Ba 2015). Its state is plain numbers, so a checkpoint can hold it.

const DECAYS: (f32, f32) = (0.9, 0.999);
/// A protein with hundreds of peptides can give one batch a huge gradient.
const LONGEST_GRADIENT: f32 = 1.0;

#[derive(Clone, Debug, PartialEq)]
pub struct Adam {
    pub weights: Vec<f32>,
    pub means: Vec<f32>,
    pub squares: Vec<f32>,
    pub steps: u32,
}

impl Adam {
    pub fn at(weights: Vec<f32>) -> Self {
        Self {
            means: vec![0.0; weights.len()],
            squares: vec![0.0; weights.len()],
            weights,
            steps: 0,
        }
    }

    pub fn step(&mut self, gradient: &[f32], rate: f32) {
        self.steps += 1;
        let shortening = (LONGEST_GRADIENT
            / gradient.iter().map(|slope| slope * slope).sum::<f32>().sqrt())
        .min(1.0);
        let unbiased = |moment: f32, decay: f32| moment / (1.0 - decay.powf(self.steps as f32));
        for (at, slope) in gradient.iter().map(|slope| slope * shortening).enumerate() {
            self.means[at] += (1.0 - DECAYS.0) * (slope - self.means[at]);
            self.squares[at] += (1.0 - DECAYS.1) * (slope * slope - self.squares[at]);
            self.weights[at] -= rate * unbiased(self.means[at], DECAYS.0)
                / (unbiased(self.squares[at], DECAYS.1).sqrt() + 1e-8);
        }
    }
}
