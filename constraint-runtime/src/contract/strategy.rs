//! The choice of contractors.

use super::Contractor;
use super::automatic::Automatic;

/// How boxes are contracted.
#[derive(Clone, Debug, Default)]
pub struct Strategy {}

impl Strategy {
    pub(crate) fn contractor(&self) -> Box<dyn Contractor> {
        Box::new(Automatic::default())
    }
}

impl std::str::FromStr for Strategy {
    type Err = crate::Error;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        match name {
            "auto" => Ok(Self::default()),
            _ => {
                Err(crate::Error::InvalidSetting { name: "strategy", value: format!("{name:?}"), expected: "\"auto\"" })
            }
        }
    }
}
