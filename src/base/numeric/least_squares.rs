//! Ridge regression on some dozens of features, from any number of observations.

/// The normal equations, to which observations are added one by one.
pub struct LeastSquares {
    size: usize,
    /// The lower triangle of XᵀX plus the ridge, in a square that is stored by row.
    products: Vec<f64>,
    /// Xᵀy.
    targets: Vec<f64>,
}

impl LeastSquares {
    /// `ridge` must be positive. It pulls every coefficient towards zero.
    pub fn new(size: usize, ridge: f64) -> Self {
        let mut products = vec![0.0; size * size];
        for index in 0..size {
            products[index * size + index] = ridge;
        }
        Self { size, products, targets: vec![0.0; size] }
    }

    pub fn add(&mut self, features: &[f64], target: f64) {
        for (index, &feature) in features.iter().enumerate() {
            if feature == 0.0 {
                continue;
            }
            let row = &mut self.products[index * self.size..][..=index];
            for (product, other) in row.iter_mut().zip(features) {
                *product += feature * other;
            }
            self.targets[index] += feature * target;
        }
    }

    /// The coefficients, by Cholesky's decomposition.
    pub fn solve(self) -> Vec<f64> {
        let Self { size, products: mut lower, targets: mut solution } = self;
        for row in 0..size {
            for column in 0..=row {
                let known: f64 =
                    (0..column).map(|at| lower[row * size + at] * lower[column * size + at]).sum();
                let rest = lower[row * size + column] - known;
                lower[row * size + column] = if column == row {
                    rest.max(f64::EPSILON).sqrt()
                } else {
                    rest / lower[column * size + column]
                };
            }
        }
        for row in 0..size {
            let known: f64 = (0..row).map(|at| lower[row * size + at] * solution[at]).sum();
            solution[row] = (solution[row] - known) / lower[row * size + row];
        }
        for row in (0..size).rev() {
            let known: f64 = (row + 1..size).map(|at| lower[at * size + row] * solution[at]).sum();
            solution[row] = (solution[row] - known) / lower[row * size + row];
        }
        solution
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_with_a_ridge() {
        let mut fit = LeastSquares::new(2, 1.0);
        for (x, y) in [(0.0, 1.0), (1.0, 3.0), (2.0, 4.0)] {
            fit.add(&[1.0, x], y);
        }
        // By hand: 4a + 3b = 8 and 3a + 6b = 11.
        let solution = fit.solve();
        assert!((solution[0] - 1.0).abs() < 1e-12 && (solution[1] - 4.0 / 3.0).abs() < 1e-12);
    }
}
