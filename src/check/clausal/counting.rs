//! Clauses that limit how many literals are true. An assignment within the limit extends to the new
//! variables, and no other does.

use crate::problem::formula::{Formula, Literal, TooLarge};

/// Up to this many literals, each pair gets a clause.
const PAIRWISE: usize = 5;

/// Beyond a few literals, a chain of variables that say "one so far" (Sinz). O(n) clauses.
pub(crate) fn at_most_one(formula: &mut Formula, literals: &[Literal]) -> Result<(), TooLarge> {
    if literals.len() <= PAIRWISE {
        for (at, &later) in literals.iter().enumerate() {
            literals[..at].iter().try_for_each(|&earlier| formula.add([-earlier, -later]))?;
        }
        return Ok(());
    }
    let mut so_far = literals[0];
    for &literal in &literals[1..] {
        let next = formula.fresh(1)?;
        for clause in [[-so_far, -literal], [-so_far, next], [-literal, next]] {
            formula.add(clause)?;
        }
        so_far = next;
    }
    Ok(())
}

/// A totalizer (Bailleux and Boufkhad) that stops counting past `limit`. Entry i of the result is
/// true if more than i literals are. O(n × limit) clauses.
pub(crate) fn at_most(
    formula: &mut Formula,
    literals: &[Literal],
    limit: usize,
) -> Result<Vec<Literal>, TooLarge> {
    let counter = count(formula, literals, limit + 1)?;
    counter.get(limit).into_iter().try_for_each(|&over| formula.add([-over]))?;
    Ok(counter)
}

fn count(
    formula: &mut Formula,
    literals: &[Literal],
    cap: usize,
) -> Result<Vec<Literal>, TooLarge> {
    if literals.len() <= 1 {
        return Ok(literals.to_vec());
    }
    let (left, right) = literals.split_at(literals.len() / 2);
    let (left, right) = (count(formula, left, cap)?, count(formula, right, cap)?);
    let size = literals.len().min(cap);
    let first = formula.fresh(size)?;
    let fewer = |side: &[Literal], count: usize| count.checked_sub(1).map(|at| -side[at]);
    for i in 0..=left.len() {
        for j in (0..=right.len().min(size - i)).filter(|j| i + j > 0) {
            let total = first + (i + j - 1) as Literal;
            formula.add([fewer(&left, i), fewer(&right, j), Some(total)].into_iter().flatten())?;
        }
    }
    Ok((first..).take(size).collect())
}
