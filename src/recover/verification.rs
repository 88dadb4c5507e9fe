//! How many predictions hold: in a replicate (Kong et al. 2022, section 2.5), and among proteins that
//! were hidden on purpose (section 3.4).

use super::{Prediction, Screen, Settings, Status, Study, draw};

/// A replicate's name, and which complex members it has.
pub type Replicate<'a> = (&'a str, &'a [bool]);

#[derive(Clone, Copy)]
pub struct Verification<'a> {
    pub replicate: Option<Replicate<'a>>,
    pub identified: usize,
    pub predicted: usize,
    pub verified: Option<usize>,
    /// How often as many unreported members, drawn at random, do as well.
    pub p_value: Option<f64>,
    pub dropped_and_predicted: usize,
}

impl<'a> Verification<'a> {
    pub fn of(
        study: &Study,
        screen: &Screen,
        prediction: &Prediction,
        replicate: Option<Replicate<'a>>,
        settings: &Settings,
    ) -> Self {
        let with =
            |status| (0..study.len()).filter(move |&protein| prediction.status[protein] == status);
        let predicted = with(Status::Predicted).count();
        let verified = replicate
            .map(|(_, seen)| with(Status::Predicted).filter(|&member| seen[member]).count());
        let p_value =
            replicate.zip(verified).filter(|_| predicted > 0).map(|((_, seen), verified)| {
                let unreported = (0..study.members()).filter(|&member| !screen.reported[member]);
                let (total, marked) =
                    (unreported.clone().count(), unreported.filter(|&member| seen[member]).count());
                let random = &mut settings.random(2);
                let as_good = (0..settings.permutations)
                    .filter(|_| draw(total, marked, random).nth(predicted - 1) >= Some(verified));
                as_good.count() as f64 / settings.permutations as f64
            });
        Self {
            replicate,
            identified: with(Status::Identified).count(),
            predicted,
            verified,
            p_value,
            dropped_and_predicted: with(Status::Predicted)
                .filter(|&member| screen.dropped[member])
                .count(),
        }
    }
}
