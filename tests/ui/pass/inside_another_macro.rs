use constraint_runtime::prelude::*;

macro_rules! root {
    ($(#[$meta:meta])* $visibility:vis $name:ident, $x:ident in $domain:expr, $left:expr, $power:literal, $rule:expr) => {
        model! {
            $(#[$meta])*
            $visibility struct $name {
                var $x in $domain;
                2 * $left^$power == 0.5;
                $rule;
            }
        }
    };
}

root!(
    /// `2 / (t + 1)^2 == 0.5` at 1 and -3.
    pub(crate) Outer, t in -5..=5, t + 1, -2, t > 0
);

fn main() -> Result<(), Error> {
    root!(Inner, r#type in ..=9, r#type - 1, 2, r#type <= 1);

    let roots = Solver::new().solve(&Outer::new())?;
    assert_eq!(roots.iter().map(|root| root.vars().t.contains(1.0)).collect::<Vec<_>>(), [true]);
    let roots = Solver::new().solve(&Inner::new())?;
    assert_eq!(roots.iter().map(|root| root.vars().type_.contains(0.5)).collect::<Vec<_>>(), [true]);
    Ok(())
}
