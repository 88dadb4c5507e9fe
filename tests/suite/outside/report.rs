//! Runs the tests of `tests/browser`.

use super::variable;
use crate::support::{Folder, ROOT};

#[test]
#[ignore = "needs Chromium, and Playwright and pyopenms in PROTEA_TEST_PYTHON"]
fn the_page_works_in_chromium() {
    let (python, tests) = (variable("PROTEA_TEST_PYTHON"), format!("{ROOT}/tests/browser"));
    Folder::new()
        .run_words(&[&python, "-B", "-m", "pytest", "-q", "-p", "no:cacheprovider", &tests])
        .expect(0, &["passed"]);
}
