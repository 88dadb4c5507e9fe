//! The native part of the Python package. `protea/_protea.pyi` has its types.

mod worker;

use std::ffi::OsString;
use std::sync::Arc;

use protea::topp::embedded::{self, Column, Frame, Kind};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;

/// A column's name, its kind, its values as `Kind` describes them, and the ends of its texts.
type GivenColumn = (String, String, PyBackedBytes, PyBackedBytes);

fn column((name, kind, bytes, ends): GivenColumn) -> Column {
    let kind = match kind.as_str() {
        "texts" => Kind::Texts,
        "floats" => Kind::Floats,
        "integers" => Kind::Integers,
        _ => Kind::Unusable(kind),
    };
    Column { name, kind, bytes: Box::new(bytes), ends: Box::new(ends) }
}

#[pyclass(frozen, module = "protea._protea")]
struct Analysis(Arc<embedded::Analysis>);

#[pymethods]
impl Analysis {
    #[new]
    fn new(
        frame: Option<(usize, Vec<GivenColumn>)>,
        parameters: Vec<(String, Vec<String>)>,
        listener: &Bound<PyAny>,
    ) -> PyResult<Self> {
        let frame = frame.map(|(rows, columns)| Frame {
            rows,
            columns: columns.into_iter().map(column).collect(),
        });
        let analysis =
            worker::run(listener, |caller| embedded::Analysis::run(frame, parameters, caller))?;
        Ok(Self(Arc::new(analysis)))
    }

    fn write(&self, parameter: String, path: String, listener: &Bound<PyAny>) -> PyResult<()> {
        let analysis = Arc::clone(&self.0);
        worker::run(listener, move |caller| analysis.write(&parameter, &path, caller))
    }

    fn summary(&self) -> Option<String> {
        self.0.summary()
    }
}

/// Runs a tool as its executable would, and returns the exit code.
#[pyfunction]
fn run_tool(python: Python, arguments: Vec<OsString>) -> u8 {
    python.detach(|| protea::topp::main(arguments))
}

#[pymodule]
fn _protea(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("VERSION", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<Analysis>()?;
    module.add_function(wrap_pyfunction!(run_tool, module)?)
}
