use constraint_runtime::prelude::*;

model! {
    struct Model {
        param load;
        param weights[2];
        var x in 0..1;
        var u[2] in 0..=1;
        let s = 2x + lod;
        s + u[0] == weights[2];
        minimize s + u[1];
    }
}

fn main() -> Result<(), Error> {
    for solution in Solver::new().solve(&Model::new(1.0, [2.0, 3.0]))?.iter() {
        let vars = solution.vars();
        println!("{} {}", vars.x, vars.u[1]);
    }
    Ok(())
}
