//! Four plots in one SVG file, or two if the truth is not known.

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};

use crate::base::error::{Error, Result};
use crate::base::tally::percent;
use crate::evaluate::{Evaluation, Metrics, Overlap};
use crate::io::text::{Sink, write_text};

type Panel<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Drawn = std::result::Result<(), DrawingAreaErrorKind<std::io::Error>>;
type Line = Vec<(f64, f64)>;

const FONT: (&str, i32) = ("sans-serif", 16);
const WIDTH: u32 = 1000;
const PANEL_HEIGHT: u32 = 340;
const LEGEND_ROW: u32 = 22;
/// The right end of the FDR axes, in percent.
const MOST_FDR: f64 = 10.0;
/// Okabe and Ito's palette, which colour-blind readers can tell apart. Each later round gets dashes.
const COLOURS: [RGBColor; 7] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
    RGBColor(86, 180, 233),
    BLACK,
];

pub fn write(results: &[Evaluation], overlaps: &[Overlap], fdr: f64, out: Sink) -> Result<()> {
    let mut svg = String::new();
    draw(&mut svg, results, overlaps, fdr)
        .map_err(|cause| Error::cannot_write(std::io::Error::other(cause.to_string())))?;
    write_text(out, &svg)
}

fn draw(svg: &mut String, results: &[Evaluation], overlaps: &[Overlap], fdr: f64) -> Drawn {
    let legend_height = LEGEND_ROW * (results.len().div_ceil(2) as u32 + 1);
    let has_truth = results.iter().all(|result| result.truth.if_known(()).is_some());
    let rows = if has_truth { 2 } else { 1 };
    let size = (WIDTH, legend_height + rows * PANEL_HEIGHT);
    let page = SVGBackend::with_string(svg, size).into_drawing_area();
    page.fill(&WHITE)?;
    let (top, rest) = page.split_vertically(legend_height);
    legend(&top, results)?;
    let panels = rest.split_evenly((rows as usize, 2));
    if has_truth {
        draw_against_truth(&panels, results)?;
    } else {
        let groups = by_reported_fdr(results, |at| Some(at.reported.groups as f64));
        lines(&panels[0], ["Reported FDR (%)", "Groups"], &groups, false)?;
    }
    matrix(&panels[panels.len() - 1], results, overlaps, fdr)?;
    page.present()
}

fn draw_against_truth(panels: &[Panel], results: &[Evaluation]) -> Drawn {
    let true_groups: Vec<_> = results.iter().map(stairs).collect();
    lines(&panels[0], ["Observed FDR (%)", "True groups"], &true_groups, false)?;
    let observed = by_reported_fdr(results, |at| Some(100.0 * (1.0 - at.precision?)));
    lines(&panels[1], ["Reported FDR (%)", "Observed FDR (%)"], &observed, true)?;
    let f1 = by_reported_fdr(results, |at| at.f1);
    if f1.iter().any(|line| !line.is_empty()) {
        return lines(&panels[2], ["Reported FDR (%)", "F1"], &f1, false);
    }
    let estimated = by_reported_fdr(results, |at| Some(at.reported.true_groups()));
    lines(&panels[2], ["Reported FDR (%)", "True groups"], &estimated, false)
}

fn by_reported_fdr(results: &[Evaluation], value: fn(Metrics) -> Option<f64>) -> Vec<Line> {
    let mut lines = vec![Line::new(); results.len()];
    for (line, result) in lines.iter_mut().zip(results) {
        for fdr in (1..=100).map(|step| MOST_FDR * f64::from(step) / 100.0) {
            line.extend(value(result.at(fdr / 100.0)).map(|value| (fdr, value)));
        }
    }
    lines
}

fn stairs(result: &Evaluation) -> Line {
    let steps = result.staircase.iter().map(|&(fdr, count)| (100.0 * fdr, count));
    let steps: Line = steps.take_while(|step| step.0 <= MOST_FDR).collect();
    let ends = steps.iter().skip(1).map(|step| step.0).chain([MOST_FDR]);
    steps
        .iter()
        .zip(ends)
        .flat_map(|(&(start, count), end)| [(start, count), (end, count)])
        .collect()
}

fn stroke<C: Clone + 'static>(
    index: usize,
    points: Vec<C>,
) -> DashedPathElement<std::vec::IntoIter<C>, i32> {
    let (dash, gap) = [(10_000, 0), (8, 5), (2, 4)][index / COLOURS.len() % 3];
    DashedPathElement::new(points, dash, gap, COLOURS[index % COLOURS.len()].stroke_width(2))
}

fn legend(panel: &Panel, results: &[Evaluation]) -> Drawn {
    for (index, result) in results.iter().enumerate() {
        let (x, y) = (
            70 + (index as u32 % 2 * WIDTH / 2) as i32,
            (LEGEND_ROW * (index as u32 / 2 + 1)) as i32,
        );
        panel.draw(&stroke(index, vec![(x, y), (x + 34, y)]))?;
        let name = result.list.name.replace(char::is_control, " ");
        panel.draw(&Text::new(format!("{}  {name}", index + 1), (x + 42, y - 6), FONT))?;
    }
    Ok(())
}

fn lines(panel: &Panel, [x_name, y_name]: [&str; 2], lines: &[Line], has_diagonal: bool) -> Drawn {
    let highest = lines.iter().flatten().map(|point| point.1).fold(f64::MIN_POSITIVE, f64::max);
    // The best results differ by little, so the axis shows the top of the range.
    let (low, high) =
        if has_diagonal { (0.0, 2.0 * MOST_FDR) } else { (0.7 * highest, 1.02 * highest + 1e-9) };
    let mut chart = ChartBuilder::on(panel)
        .margin(14)
        .x_label_area_size(44)
        .y_label_area_size(66)
        .build_cartesian_2d(0.0..MOST_FDR, low..high)?;
    let short = |value: &f64| format!("{}", (value * 1e3).round() / 1e3);
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).x_label_formatter(&short).y_label_formatter(&short).label_style(FONT);
    mesh.x_desc(x_name).y_desc(y_name).draw()?;
    chart.draw_series(
        has_diagonal.then(|| PathElement::new([(0.0, 0.0), (MOST_FDR, MOST_FDR)], BLACK.mix(0.5))),
    )?;
    let visible = |line: &Line| {
        line.iter().copied().filter(|point| (low..=high).contains(&point.1)).collect()
    };
    // The first result is drawn last, on top.
    chart.draw_series(
        lines.iter().map(visible).enumerate().rev().map(|(index, line)| stroke(index, line)),
    )?;
    Ok(())
}

/// The diagonal has each result's own groups.
fn matrix(panel: &Panel, results: &[Evaluation], overlaps: &[Overlap], fdr: f64) -> Drawn {
    let panel = panel.margin(10, 20, 40, 14).titled(
        &format!("Groups of the row that the column has too, at {} FDR", percent(fdr)),
        FONT,
    )?;
    let side = results.len() + 1;
    let size = (150 / side as i32).clamp(8, 16);
    let style = TextStyle::from((FONT.0, size)).pos(Pos::new(HPos::Center, VPos::Center));
    let mut pairs = overlaps.iter();
    for (index, cell) in panel.split_evenly((side, side)).iter().enumerate() {
        let (row, column) = (index / side, index % side);
        let text = if row == 0 || column == 0 {
            Some(row + column)
                .filter(|&number| number > 0)
                .map_or(String::new(), |number| number.to_string())
        } else {
            let own = results[row - 1].at(fdr).reported.groups;
            let shared =
                if row == column { own } else { pairs.next().map_or(0, |pair| pair.shared) };
            cell.margin(1, 1, 1, 1)
                .fill(&COLOURS[5].mix(0.6 * (shared as f64 / own.max(1) as f64).powi(4)))?;
            shared.to_string()
        };
        let (width, height) = cell.dim_in_pixel();
        cell.draw_text(&text, &style, (width as i32 / 2, height as i32 / 2))?;
    }
    Ok(())
}
