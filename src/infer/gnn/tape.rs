//! The few operations on matrices that the network is made of, and their gradients. A tape records
//! the operations as they are done, and the chain rule then goes over them from the last to the first.

use std::rc::Rc;

use ndarray::linalg::general_mat_mul;
use ndarray::{Array2, Axis, Slice};

const ROWS: Axis = Axis(0);

/// A matrix with a row for each node or link, or one of the network's weights.
#[derive(Clone)]
pub struct Value {
    pub cells: Rc<Array2<f32>>,
    /// Its position on the tape.
    position: usize,
}

/// How a value came about.
enum Step<'a> {
    Given,
    Affine { inputs: Vec<Value>, weight: Value, bias: Value },
    Rectified(Value),
    Repeated(Value),
    Sum(Value, Value),
    Scaled { input: Value, factors: &'a Array2<f32> },
    Picked { input: Value, sources: &'a [u32] },
    Gathered { input: Value, targets: &'a [u32] },
}

pub struct Tape<'a> {
    /// Without a record, a value is freed after its last use. A prediction needs none.
    steps: Option<Vec<(Value, Step<'a>)>>,
}

impl<'a> Tape<'a> {
    pub fn new(is_recording: bool) -> Self {
        Self { steps: is_recording.then(Vec::new) }
    }

    fn record(&mut self, cells: Array2<f32>, step: Step<'a>) -> Value {
        let position = self.steps.as_ref().map_or(0, Vec::len);
        let value = Value { cells: Rc::new(cells), position };
        if let Some(steps) = &mut self.steps {
            steps.push((value.clone(), step));
        }
        value
    }

    pub fn given(&mut self, cells: Array2<f32>) -> Value {
        self.record(cells, Step::Given)
    }

    /// (x₁ ‖ x₂ ‖ …) · W + b. Each input meets its own rows of W, which saves joining them.
    pub fn affine(&mut self, inputs: &[&Value], weight: &Value, bias: &Value) -> Value {
        let mut cells = repeat(&bias.cells, inputs[0].cells.nrows());
        let mut start = 0;
        for input in inputs {
            let end = start + input.cells.ncols();
            let own_weights = weight.cells.slice_axis(ROWS, Slice::from(start..end));
            general_mat_mul(1.0, &input.cells.view(), &own_weights, 1.0, &mut cells.view_mut());
            start = end;
        }
        let inputs = inputs.iter().copied().cloned().collect();
        self.record(cells, Step::Affine { inputs, weight: weight.clone(), bias: bias.clone() })
    }

    pub fn rectified(&mut self, input: Value) -> Value {
        self.record(input.cells.mapv(|cell| cell.max(0.0)), Step::Rectified(input))
    }

    /// The input has one row.
    pub fn repeated(&mut self, input: Value, rows: usize) -> Value {
        self.record(repeat(&input.cells, rows), Step::Repeated(input))
    }

    pub fn sum(&mut self, first: Value, second: Value) -> Value {
        self.record(&*first.cells + &*second.cells, Step::Sum(first, second))
    }

    /// `factors` is a column, with a factor for each row.
    pub fn scaled(&mut self, input: Value, factors: &'a Array2<f32>) -> Value {
        self.record(&*input.cells * factors, Step::Scaled { input, factors })
    }

    /// Row i of the result is row `sources[i]` of the input.
    pub fn picked(&mut self, input: &Value, sources: &'a [u32]) -> Value {
        self.record(pick(&input.cells, sources), Step::Picked { input: input.clone(), sources })
    }

    /// Row i of the input is added to row `targets[i]` of the result.
    pub fn gathered(&mut self, input: Value, targets: &'a [u32], rows: usize) -> Value {
        self.record(gather(&input.cells, targets, rows), Step::Gathered { input, targets })
    }

    /// The slopes of the loss for all cells of `weights`, in one list, from its slopes for the last value.
    pub fn gradient(&self, last_slopes: Array2<f32>, weights: &[Value]) -> Vec<f32> {
        let steps = self.steps.as_deref().unwrap_or_default();
        let mut slopes = Slopes(vec![None; steps.len()]);
        if let Some((last, _)) = steps.last() {
            slopes.add(last, last_slopes);
        }
        for (value, step) in steps.iter().rev() {
            if !matches!(step, Step::Given) {
                let own = slopes.take(value);
                slopes.pass_back(value, step, own);
            }
        }
        weights.iter().flat_map(|weight| slopes.take(weight)).collect()
    }
}

/// The slopes of the loss, for each value on the tape.
struct Slopes(Vec<Option<Array2<f32>>>);

impl Slopes {
    fn add(&mut self, value: &Value, more: Array2<f32>) {
        match &mut self.0[value.position] {
            Some(known) => *known += &more,
            none => *none = Some(more),
        }
    }

    fn take(&mut self, value: &Value) -> Array2<f32> {
        self.0[value.position].take().unwrap_or_else(|| Array2::zeros(value.cells.dim()))
    }

    /// The chain rule for one step, whose result `value` has the slopes `own`.
    fn pass_back(&mut self, value: &Value, step: &Step, mut own: Array2<f32>) {
        match step {
            Step::Given => {}
            Step::Affine { inputs, weight, bias } => {
                let (mut of_weight, mut start) = (self.take(weight), 0);
                for input in inputs {
                    let rows = Slice::from(start..start + input.cells.ncols());
                    let mut of_rows = of_weight.slice_axis_mut(ROWS, rows);
                    general_mat_mul(1.0, &input.cells.t(), &own.view(), 1.0, &mut of_rows);
                    self.add(input, own.dot(&weight.cells.slice_axis(ROWS, rows).t()));
                    start += input.cells.ncols();
                }
                self.add(weight, of_weight);
                self.add(bias, sum_of_rows(&own));
            }
            Step::Rectified(input) => {
                own.zip_mut_with(&value.cells, |slope, &cell| {
                    *slope = if cell > 0.0 { *slope } else { 0.0 };
                });
                self.add(input, own);
            }
            Step::Repeated(input) => self.add(input, sum_of_rows(&own)),
            Step::Sum(first, second) => {
                self.add(first, own.clone());
                self.add(second, own);
            }
            Step::Scaled { input, factors } => self.add(input, own * *factors),
            Step::Picked { input, sources } => {
                self.add(input, gather(&own, sources, input.cells.nrows()));
            }
            Step::Gathered { input, targets } => self.add(input, pick(&own, targets)),
        }
    }
}

fn repeat(row: &Array2<f32>, rows: usize) -> Array2<f32> {
    let mut cells = Array2::zeros((rows, row.ncols()));
    cells.assign(row);
    cells
}

fn sum_of_rows(cells: &Array2<f32>) -> Array2<f32> {
    cells.sum_axis(ROWS).insert_axis(ROWS)
}

fn pick(cells: &Array2<f32>, sources: &[u32]) -> Array2<f32> {
    let mut picked = Array2::zeros((sources.len(), cells.ncols()));
    for (mut row, &source) in picked.rows_mut().into_iter().zip(sources) {
        row.assign(&cells.row(source as usize));
    }
    picked
}

fn gather(cells: &Array2<f32>, targets: &[u32], rows: usize) -> Array2<f32> {
    let mut sums = Array2::zeros((rows, cells.ncols()));
    for (row, &target) in cells.rows().into_iter().zip(targets) {
        let mut sum = sums.row_mut(target as usize);
        sum += &row;
    }
    sums
}
