//! The passes of a sweep over a circuit.
//!
//! The origins of some passes in a row often use a small part of the circuit. So such a *convoy*
//! first cuts out the wires that it needs, which costs less than one pass. If its origins lie close
//! together, its *squads* cut again.

use bytemuck::Pod;
use uptrail_compile::NodeId;
use uptrail_io::{Result, Side};

use super::sizing::{Sweep, WithLanes};
use crate::scan::{Circuit, Cutting, Lanes, Spread};
use crate::support::{BitSlice, Dispenser, FixedSide};
use crate::view::View;

/// Cutting toward the far ends pays if no more than one node in so many is among them.
pub(super) const FEW_ENDS: usize = 16;

/// What one pass has left.
pub(super) struct Swept<'a, const W: usize> {
    cutting: &'a Cutting<'a>,
    /// The side opposite to the origins.
    far: Side,
    pub origins: Origins<'a>,
    lanes: &'a [Lanes<W>],
}

impl<const W: usize> Swept<'_, W> {
    #[inline(always)]
    pub fn lanes_at(&self, node: NodeId) -> &Lanes<W> {
        &self.lanes[self.cutting.cell(self.far, node)]
    }

    #[inline(always)]
    pub fn has_reached(&self, lane: usize, node: NodeId) -> bool {
        self.lanes_at(node)[lane / 64] >> (lane % 64) & 1 != 0
    }
}

/// Some origins in a row.
#[derive(Clone, Copy)]
pub(super) struct Origins<'a> {
    /// How many come before them.
    pub first: usize,
    pub nodes: &'a [NodeId],
}

impl Origins<'_> {
    fn chunks(self, size: usize) -> impl Iterator<Item = Self> {
        (self.first..)
            .step_by(size)
            .zip(self.nodes.chunks(size))
            .map(|(first, nodes)| Self { first, nodes })
    }
}

/// Takes what is wanted from each pass of one worker.
pub(super) trait Reader: Send {
    /// The far ends that it will ask about for `origins`, unless they are more than `most`.
    fn far_ends(&self, _origins: Origins<'_>, _most: usize) -> Option<Vec<NodeId>> {
        None
    }

    fn read<const W: usize>(&mut self, swept: &Swept<'_, W>);
}

/// All passes of a sweep.
pub(super) struct Convoys<'a, F> {
    pub view: &'a View<'a>,
    pub circuit: &'a Circuit,
    pub sweep: Sweep,
    pub origins: &'a [NodeId],
    pub new_reader: F,
}

impl<F> Convoys<'_, F> {
    fn convoy<const W: usize>(
        &self,
        origins: Origins<'_>,
        lanes: &mut [Lanes<W>],
        reader: &mut impl Reader,
    ) -> Result<()> {
        let Sweep { side, convoy, squad, .. } = self.sweep;
        let mut cutting = Cutting::whole(self.view.context, self.circuit, side);
        if convoy > 1 {
            cutting = cutting.leaving(origins.nodes)?;
            if let Some(ends) = reader.far_ends(origins, self.view.nodes / FEW_ENDS) {
                cutting = cutting.reaching(&ends, origins.nodes)?;
            }
        }
        for origins in origins.chunks(64 * W * squad) {
            let own = (squad < convoy).then(|| cutting.leaving(origins.nodes)).transpose()?;
            for origins in origins.chunks(64 * W) {
                self.pass(own.as_ref().unwrap_or(&cutting), origins, lanes, reader)?;
            }
        }
        Ok(())
    }

    fn pass<const W: usize>(
        &self,
        cutting: &Cutting<'_>,
        origins: Origins<'_>,
        lanes: &mut [Lanes<W>],
        reader: &mut impl Reader,
    ) -> Result<()> {
        let (side, lanes) = (self.sweep.side, &mut lanes[..cutting.cells()]);
        lanes.fill([0; W]);
        for (lane, &origin) in origins.nodes.iter().enumerate() {
            lanes[cutting.cell(side, origin)][lane / 64] = 1 << (lane % 64);
        }
        cutting.run(Spread { avoided: BitSlice(&[]), lanes })?;
        reader.read(&Swept { cutting, far: side.opposite(), origins, lanes });
        self.view.context.progress.step(origins.nodes.len() as u64)
    }
}

impl<R: Reader, F: Fn() -> R + Sync> WithLanes for Convoys<'_, F> {
    type Output = Result<Vec<R>>;

    fn with<const W: usize, S: FixedSide>(self) -> Self::Output
    where
        Lanes<W>: Pod,
    {
        let Sweep { convoy, workers, .. } = self.sweep;
        let convoys: Vec<_> =
            Origins { first: 0, nodes: self.origins }.chunks(64 * W * convoy).collect();
        Dispenser::share(convoys.len(), workers, |dispenser| {
            // A cutting has one cell more than it uses.
            let mut lanes = self.view.context.array(self.circuit.cells() + 1, 2 * workers)?;
            let mut reader = (self.new_reader)();
            while let Some(convoy) = dispenser.take() {
                self.convoy::<W>(convoys[convoy], &mut lanes, &mut reader)?;
            }
            Ok(reader)
        })
    }
}
