use super::TableError::{Malformed, Truncated};
use crate::*;
use constraint_interval::{BinaryFunction, Function, span};

/// Tables with every kind of node, operation, step, function and comparison.
fn everything() -> Tables {
    let declare = |name: &str, kind, dims: &[usize]| Declaration {
        name: name.to_owned(),
        kind,
        dims: dims.to_vec(),
    };
    let mut graph = vec![
        Node::Variable(0),
        Node::Variable(1),
        Node::Constant(Enclosed {
            enclosure: span(0.25, 0.5),
            nearest: 0.3,
        }),
        Node::Param(5),
        Node::Uncertain(span(-1.0, f64::INFINITY)),
        Node::Sum {
            offset: 3,
            terms: [[2, 0], [2, 1]].into(),
        },
        Node::Product([0, 1, 4].into()),
        Node::Power(6, 3),
        Node::Choice([5, 6, 7]),
    ];
    graph.extend(Function::ALL.map(|function| Node::Unary(function, 8)));
    graph.extend(BinaryFunction::ALL.map(|function| Node::Binary(function, [0, 9])));
    let ops = vec![
        Op::Input(0),
        Op::Constant(0),
        Op::Neg(0),
        Op::Add(2, 1),
        Op::Sub(3, 0),
        Op::Scale(4, 1),
        Op::Mul(5, 0),
        Op::Power(6, 3),
        Op::Binary(BinaryFunction::Max, 7, 1),
        Op::Unary(Function::Sin, 8),
    ];
    let shape = Shape {
        ops,
        inputs: 1,
        constants: 3,
    };
    let step = |node, kind, inputs: &[u32], first_constant| {
        Step::new(
            node,
            kind,
            inputs.into(),
            first_constant,
            &[ShapeSummary::of(&shape)],
        )
        .unwrap()
    };
    let constraint = |comparison| Constraint {
        name: format!("{comparison:?}"),
        slot: 4,
        comparison,
        bound: 2,
        factor: 3,
        remainder: (comparison == Comparison::Equal).then_some(2),
        tolerance: (comparison == Comparison::AtMost).then_some(2),
        condition: (comparison == Comparison::Below).then_some(1),
    };
    use Comparison::*;
    Tables {
        name: "Größe".to_owned(),
        fingerprint: u128::MAX / 7,
        params: vec![declare("p", Kind::Complex, &[2, 3])],
        variables: vec![
            declare("x", Kind::Angle, &[]),
            declare("n", Kind::Whole, &[1]),
        ],
        graph,
        domains: vec![[None, Some(2)], [Some(3), None]],
        steps: vec![
            step(5, StepKind::Sum { added: 1 }, &[0, 1], 0),
            step(7, StepKind::Shape(0), &[2], 5),
            step(8, StepKind::Choice, &[2, 3, 3], 8),
        ],
        shapes: vec![shape],
        constants: vec![3, 2, 2, 2, 2, 4, 2, 2],
        constraints: [Equal, AtMost, Below, AtLeast, Above, Whole]
            .map(constraint)
            .into(),
        objective: Some(3),
        maximizes: true,
        conditions: [(0, vec![]), (1, vec![0, 0])]
            .map(|(least, parts)| Condition {
                constraint: constraint(Below),
                least,
                parts,
                gradient: vec![(1, 0)],
            })
            .into(),
        failures: Some(vec![Failure {
            claim: "c".to_owned(),
            condition: Some(1),
            kind: FailureKind::Undefined,
        }]),
        blocks: vec![Block {
            is_universal: true,
            variables: vec![1],
            constraints: vec![0],
            blocks: vec![],
        }],
        quantified: None,
        implied: None,
        outputs: vec![("o".to_owned(), 2)],
        fractions: vec![(2, Rational::new(1, 3))],
    }
}

#[test]
fn tables_come_back_as_they_were() {
    for tables in [everything(), Tables::default()] {
        assert_eq!(Tables::decode(&tables.encode()), Ok(tables));
    }
}

#[test]
fn a_wrong_length_is_an_error() {
    let mut bytes = everything().encode();
    for length in 0..bytes.len() {
        assert_eq!(Tables::decode(&bytes[..length]), Err(Truncated), "{length}");
    }
    bytes.push(0);
    assert_eq!(Tables::decode(&bytes), Err(Malformed("ending")));
}

#[test]
fn an_index_or_a_count_out_of_range_is_an_error() {
    type Damage = fn(&mut Tables);
    let cases: [(&str, Damage); 24] = [
        ("condition", |tables| tables.conditions[1].parts[0] = 1),
        ("claim", |tables| {
            tables.failures.as_mut().unwrap()[0].condition = Some(2)
        }),
        ("block", |tables| tables.blocks[0].blocks.push(0)),
        ("block", |tables| tables.quantified = Some(Box::default())),
        ("implied model", |tables| {
            tables.implied = Some(Box::default())
        }),
        ("variable", |tables| tables.variables[1].dims = vec![2]),
        ("param", |tables| tables.params[0].dims = vec![1 << 31; 3]),
        ("node", |tables| tables.graph.swap(0, 1)),
        ("node", |tables| tables.graph[3] = Node::Param(12)),
        ("node", |tables| tables.graph[6] = Node::Product([0].into())),
        ("node", |tables| tables.graph[7] = Node::Power(7, 2)),
        ("shape", |tables| tables.shapes[0].ops[2] = Op::Neg(2)),
        ("shape", |tables| tables.shapes[0].ops[5] = Op::Scale(4, 2)),
        ("step", |tables| tables.shapes.clear()),
        ("step", |tables| tables.steps[0].added = 3),
        ("step", |tables| tables.steps[1].inputs[0] = 3),
        ("step", |tables| tables.steps[2].inputs = [2, 3].into()),
        ("step", |tables| tables.constants.truncate(7)),
        ("constant", |tables| tables.constants[0] = 999),
        ("domain", |tables| tables.domains[0][0] = Some(999)),
        ("constraint", |tables| tables.constraints[0].slot = 5),
        ("objective", |tables| tables.objective = Some(5)),
        ("output", |tables| tables.outputs[0].1 = 5),
        ("fraction", |tables| tables.fractions[0].0 = 999),
    ];
    for (case, (part, damage)) in cases.into_iter().enumerate() {
        let mut tables = everything();
        damage(&mut tables);
        assert_eq!(
            Tables::decode(&tables.encode()),
            Err(Malformed(part)),
            "case {case}"
        );
    }
}

#[test]
fn a_damaged_byte_never_panics_or_goes_unseen() {
    let tables = everything();
    let bytes = tables.encode();
    for position in 0..bytes.len() {
        for flipped in [0x01, 0x10, 0xFF] {
            let mut damaged = bytes.clone();
            damaged[position] ^= flipped;
            assert_ne!(
                Tables::decode(&damaged).as_ref(),
                Ok(&tables),
                "byte {position}"
            );
        }
    }
}
