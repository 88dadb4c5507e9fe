//! Where rows come from.

pub mod frame;
pub mod parquet;
pub mod records;
pub mod text;
pub mod values;
