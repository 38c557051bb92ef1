//! Each method's id, colour and dash. No two that share a chart share both colour and dash.

/// A place in the palette; each theme gives it a colour.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Hue {
    Ink,
    Blue,
    Green,
    Orange,
    Pink,
    Gold,
    Violet,
    Grey,
}

impl Hue {
    pub const ALL: [Self; 8] = [
        Self::Ink,
        Self::Blue,
        Self::Green,
        Self::Orange,
        Self::Pink,
        Self::Gold,
        Self::Violet,
        Self::Grey,
    ];
}

pub struct Look {
    pub id: &'static str,
    pub hue: Hue,
    /// Lengths of ink and gap in turn, in line widths. Empty is solid.
    pub dash: &'static [u8],
}

const fn look(id: &'static str, hue: Hue, dash: &'static [u8]) -> Look {
    Look { id, hue, dash }
}

pub const EXACT: Look = look("exact", Hue::Ink, &[]);
pub const EXPLICIT: Look = look("explicit", Hue::Blue, &[]);
pub const BEST_MARTINGALE: Look = look("best_martingale", Hue::Violet, &[9, 2, 1, 2, 1, 2]);
pub const DUFFIELD: Look = look("duffield", Hue::Green, &[12, 2]);
pub const DUFFIELD_GROUPS: Look = look("duffield_groups", Hue::Green, &[1, 2]);
pub const LNT_UPPER: Look = look("lnt_upper", Hue::Gold, &[7, 2, 1, 2]);
pub const LNT_LOWER: Look = look("lnt_lower", Hue::Blue, &[4, 2, 1, 2]);
pub const CHANG_CHENG: Look = look("chang_cheng", Hue::Grey, &[8, 4]);
pub const ASMUSSEN_ROLSKI_UPPER: Look = look("asmussen_rolski_upper", Hue::Pink, &[6, 3]);
pub const ASMUSSEN_ROLSKI_LOWER: Look = look("asmussen_rolski_lower", Hue::Violet, &[2, 2]);
pub const EFFECTIVE_BANDWIDTH: Look = look("effective_bandwidth", Hue::Orange, &[5, 3]);
pub const MANY_SOURCES: Look = look("many_sources", Hue::Pink, &[2, 2]);
pub const BAHADUR_RAO: Look = look("bahadur_rao", Hue::Violet, &[3, 4]);
pub const SIMULATION: Look = look("simulation", Hue::Blue, &[1, 1]);
pub const IMPORTANCE_SAMPLING: Look = look("importance_sampling", Hue::Gold, &[1, 3]);
pub const HEAVY_TRAFFIC: Look = look("heavy_traffic", Hue::Grey, &[2, 2]);
pub const KINGMAN: Look = look("kingman", Hue::Grey, &[]);

pub const SHAPE: Look = look("shape", Hue::Pink, &[]);
pub const ASYMPTOTE: Look = look("asymptote", Hue::Grey, &[1, 2]);
pub const TIME_SCALE: Look = look("time_scale", Hue::Violet, &[]);
pub const TOTAL: Look = look("total", Hue::Orange, &[]);

pub const INDUCED: Look = look("induced", Hue::Pink, &[3, 3]);
pub const CLOSED_FORM: Look = look("closed_form", Hue::Blue, &[]);
pub const CHEBYSHEV: Look = look("chebyshev", Hue::Gold, &[7, 2, 1, 2]);
pub const FLUX: Look = look("flux", Hue::Green, &[12, 2]);
pub const EIGENVALUE_LOWER: Look = look("eigenvalue_lower", Hue::Violet, &[4, 2, 1, 2]);
pub const SADDLE_POINT: Look = look("saddle_point", Hue::Orange, &[5, 3]);
pub const OVERLOADED_AT_START: Look = look("overloaded_at_start", Hue::Grey, &[8, 4]);
