//! The choice of contractors, and its name.

use super::automatic::{Automatic, Techniques};
use super::combinators::{FixedPoint, Sequence};
use super::contractor::Contractor;
use super::pruner::Pruner;
use super::toolbox::Method;
use crate::error::Error;
use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

/// How boxes are contracted: automatically, by a [`Method`], by a [`Contractor`] of your own, or by
/// several in turn.
///
/// # Names
/// [`Display`](fmt::Display) writes a name, which [`FromStr`] reads unless a part is custom.
///
/// | Name | Strategy |
/// |---|---|
/// | `auto` | The default |
/// | `auto-without-lp`, `auto-without-shaving-newton`, … | The default, less the techniques listed |
/// | `fbpd`, `cird`, … | A [`Method`] |
/// | `a+b` | [`a.then(b)`](Self::then) |
/// | `a*`, `(a+b)*` | [`fixed_point`](Self::fixed_point) |
///
/// ```
/// use constraint_runtime::{Strategy, contractors::Method};
///
/// let strategy = Strategy::from(Method::Fbpd).then(Method::Cird).fixed_point();
/// assert_eq!(strategy.to_string(), "(fbpd+cird)*");
/// assert!("(fbpd+cird)*".parse::<Strategy>().is_ok());
/// ```
#[derive(Clone)]
#[must_use]
pub struct Strategy(Recipe);

#[derive(Clone)]
enum Recipe {
    Automatic(Techniques),
    Method(Method),
    Custom(Arc<dyn Fn() -> Pruner + Send + Sync>),
    Sequence(Arc<[Strategy]>),
    FixedPoint(Arc<Strategy>),
}

impl Strategy {
    /// Runs a contractor of your own, and nothing else. Each thread of a search gets a clone.
    pub fn custom(contractor: impl Contractor + Clone + Sync + 'static) -> Self {
        Self(Recipe::Custom(Arc::new(move || {
            Pruner::new(contractor.clone())
        })))
    }

    /// Runs this, and then `next` on what is left.
    pub fn then(self, next: impl Into<Self>) -> Self {
        Self(Recipe::Sequence(
            [self.parts(), next.into().parts()].concat().into(),
        ))
    }

    /// Runs this again and again, until a round takes less than a tenth off every side that is
    /// wider than the precision.
    pub fn fixed_point(self) -> Self {
        if matches!(self.0, Recipe::FixedPoint(_)) {
            self
        } else {
            Self(Recipe::FixedPoint(Arc::new(self)))
        }
    }

    pub(crate) fn pruner(&self) -> Pruner {
        match &self.0 {
            Recipe::Automatic(techniques) => Pruner::new(Automatic::new(*techniques)),
            Recipe::Method(method) => method.pruner(),
            Recipe::Custom(make) => Pruner::new(Sequence(vec![make()])),
            Recipe::Sequence(parts) => {
                Pruner::new(Sequence(parts.iter().map(Self::pruner).collect()))
            }
            Recipe::FixedPoint(inner) => Pruner::new(FixedPoint::new(inner.pruner())),
        }
    }

    /// Whether the choice is left to the solver, with nothing switched off.
    pub(crate) fn is_default(&self) -> bool {
        matches!(self.0, Recipe::Automatic(techniques) if techniques == Techniques::default())
    }

    /// Whether a search for all solutions may use more than contractors.
    pub(crate) fn uses_algebra(&self) -> bool {
        matches!(self.0, Recipe::Automatic(techniques) if techniques.algebra)
    }

    fn parts(&self) -> &[Self] {
        if let Recipe::Sequence(parts) = &self.0 {
            parts
        } else {
            std::slice::from_ref(self)
        }
    }
}

impl Default for Strategy {
    /// Chooses from the model's structure, and from what each technique has been gaining for its
    /// work.
    fn default() -> Self {
        Self(Recipe::Automatic(Techniques::default()))
    }
}

impl From<Method> for Strategy {
    fn from(method: Method) -> Self {
        Self(Recipe::Method(method))
    }
}

fn switches(techniques: &mut Techniques) -> [(&'static str, &mut bool); 5] {
    [
        ("lp", &mut techniques.relaxation),
        ("shaving", &mut techniques.shaving),
        ("newton", &mut techniques.newton),
        ("shooting", &mut techniques.shooting),
        ("algebra", &mut techniques.algebra),
    ]
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.0 {
            &Recipe::Automatic(mut techniques) => {
                f.write_str("auto")?;
                let mut left_out = switches(&mut techniques)
                    .into_iter()
                    .filter(|(_, is_on)| !**is_on)
                    .enumerate();
                left_out.try_for_each(|(index, (name, _))| {
                    write!(f, "{}-{name}", if index == 0 { "-without" } else { "" })
                })
            }
            Recipe::Method(method) => method.fmt(f),
            Recipe::Custom(_) => f.write_str("custom"),
            Recipe::Sequence(parts) => (parts.iter().enumerate()).try_for_each(|(index, part)| {
                write!(f, "{}{part}", if index == 0 { "" } else { "+" })
            }),
            Recipe::FixedPoint(inner) if inner.parts().len() > 1 => write!(f, "({inner})*"),
            Recipe::FixedPoint(inner) => write!(f, "{inner}*"),
        }
    }
}

impl fmt::Debug for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Strategy({self})")
    }
}

impl FromStr for Strategy {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        let mut rest = name;
        read_sequence(&mut rest, 0)
            .filter(|_| rest.is_empty())
            .ok_or_else(|| Error::InvalidSetting {
                name: "strategy",
                value: format!("{name:?}"),
                expected: "\"auto\", the name of a `contractors::Method` such as \
                           \"hc4\" or \"cird\", or several joined by `+`",
            })
    }
}

/// Brackets may nest this deep, which bounds the recursion.
const DEEPEST: usize = 16;

fn read_sequence(rest: &mut &str, depth: usize) -> Option<Strategy> {
    let mut strategy = read_part(rest, depth)?;
    while skip(rest, '+') {
        strategy = strategy.then(read_part(rest, depth)?);
    }
    Some(strategy)
}

fn read_part(rest: &mut &str, depth: usize) -> Option<Strategy> {
    let part = if depth < DEEPEST && skip(rest, '(') {
        read_sequence(rest, depth + 1).filter(|_| skip(rest, ')'))?
    } else {
        let name;
        (name, *rest) = rest.split_at(rest.find(['+', '*', ')']).unwrap_or(rest.len()));
        read_name(&name.trim().to_ascii_lowercase())?
    };
    Some(if skip(rest, '*') {
        part.fixed_point()
    } else {
        part
    })
}

fn skip(rest: &mut &str, symbol: char) -> bool {
    rest.trim_start()
        .strip_prefix(symbol)
        .map(|after| *rest = after.trim_start())
        .is_some()
}

fn read_name(name: &str) -> Option<Strategy> {
    let mut techniques = Techniques::default();
    if let Some(left_out) = name.strip_prefix("auto-without-") {
        for word in left_out.split('-').filter(|&word| word != "without") {
            *switches(&mut techniques)
                .into_iter()
                .find(|&(name, _)| name == word)?
                .1 = false;
        }
    } else if name != "auto" {
        return Method::named(name).map(Strategy::from);
    }
    Some(Strategy(Recipe::Automatic(techniques)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_read_and_written() {
        let composed = [
            "auto",
            "auto-without-lp",
            "auto-without-shaving-newton",
            "fbpd*",
            "(fbpd+cird*)*+auto",
        ];
        for name in Method::ALL
            .iter()
            .map(Method::to_string)
            .chain(composed.map(str::to_owned))
        {
            assert_eq!(name.parse::<Strategy>().unwrap().to_string(), name);
        }
        assert_eq!(
            " ( FBPD + cird ) * "
                .parse::<Strategy>()
                .unwrap()
                .to_string(),
            "(fbpd+cird)*"
        );
    }

    #[test]
    fn other_names_are_refused() {
        let deep = "(".repeat(100_000);
        for name in [
            "",
            "hc5",
            "custom",
            "auto-without-",
            "auto-without-luck",
            "fbpd+",
            "(fbpd",
            "fbpd)",
            "*",
            &deep,
        ] {
            assert!(matches!(
                name.parse::<Strategy>(),
                Err(Error::InvalidSetting {
                    name: "strategy",
                    ..
                })
            ));
        }
    }
}
