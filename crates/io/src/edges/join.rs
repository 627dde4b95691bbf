//! Makes one list of edges whose columns were settled apart: those of indexes, and of new files.

use super::block::Block;
use super::payload::Payload;
use super::rescale::{Scaled, common_scale, rescale};
use crate::machine::spool::Spool;
use crate::report::{Error, Result, counted};
use crate::value::ValueType;

/// Edges that carry the same.
#[derive(Default)]
pub(super) struct Share {
    /// What messages call them.
    pub name: String,
    pub blocks: Vec<Block>,
    pub payload: Payload,
}

/// All edges of `shares`, of which the first that has any says what the others must carry.
pub(super) fn join(mut shares: Vec<Share>, spool: &Spool) -> Result<Share> {
    let has_edges = |share: &Share| share.blocks.iter().any(|block| !block.is_empty());
    match shares.iter().any(has_edges) {
        true => shares.retain(has_edges),
        false => shares.truncate(1),
    }
    if let [first, others @ ..] = &shares[..]
        && !others.is_empty()
    {
        others.iter().try_for_each(|other| require_same_columns(first, other))?;
        for measure in 0..first.payload.measures().count() {
            let value_type = common_type(&shares, measure)?;
            share_scale(&mut shares, measure, value_type, spool)?;
        }
    }
    let all = shares.into_iter().reduce(|mut all, share| {
        all.blocks.extend(share.blocks);
        all
    });
    Ok(all.unwrap_or_default())
}

fn require_same_columns(first: &Share, other: &Share) -> Result<()> {
    let describe = |payload: &Payload| {
        [
            counted(payload.parts.len() as u64, "value column"),
            (if payload.has_ends { "ends" } else { "no ends" }).into(),
            (if payload.amount.is_some() { "amounts" } else { "no amounts" }).into(),
            (if payload.has_labels { "labels" } else { "no labels" }).into(),
        ]
    };
    let flags = ["--value", "--end-value or --duration", "--amount", "--label"];
    let facts = describe(&first.payload).into_iter().zip(describe(&other.payload)).zip(flags);
    match facts.into_iter().find(|((wanted, found), _)| wanted != found) {
        None => Ok(()),
        Some(((wanted, found), flag)) => Err(Error::data(format!(
            "{} has {found}, but {} has {wanted}; read both with the same {flag}",
            other.name, first.name
        ))),
    }
}

/// A type may widen, as from whole numbers to decimals, but exact numbers stay exact.
fn common_type(shares: &[Share], measure: usize) -> Result<ValueType> {
    let first = &shares[0];
    let type_in = |share: &Share| share.payload.measure(measure).value_type;
    shares.iter().try_fold(type_in(first), |common, share| {
        let own = type_in(share);
        let joined = common.join(own).filter(|joined| joined.is_float() == common.is_float());
        joined.ok_or_else(|| {
            Error::data(format!(
                "{}: its {} are of type {own}, but those of {} are of type {common}; write them \
                 alike and read them with the same options, or compile all the edge files anew",
                share.name,
                first.payload.noun(measure),
                first.name
            ))
        })
    })
}

/// Gives a measure, in all `shares`, the one scale of `value_type` that holds just their values.
pub(super) fn share_scale(
    shares: &mut [Share],
    measure: usize,
    value_type: ValueType,
    spool: &Spool,
) -> Result<()> {
    let columns = shares.iter().flat_map(|Share { blocks, payload, .. }| {
        let scale = payload.measure(measure);
        payload.columns_of(measure).map(move |column| Scaled { blocks, column, scale })
    });
    let common = common_scale(value_type, &columns.collect::<Vec<_>>())?;
    for Share { name, blocks, payload } in shares {
        for column in payload.columns_of(measure) {
            rescale(blocks, column, [payload.measure(measure), &common], name, spool)?;
        }
        *payload.measure_mut(measure) = common.clone();
    }
    Ok(())
}
