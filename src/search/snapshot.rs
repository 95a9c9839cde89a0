//! The members of all islands at one moment, for those who watch a search.

use super::population::Member;

/// Of more members than this, a snapshot has an even sample.
const MOST_MEMBERS: usize = 4000;

/// The best of the members that one island admitted from another at a barrier.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Migrant {
    /// Islands are counted from 0.
    pub(crate) from: usize,
    pub(crate) to: usize,
    pub(crate) member: Member,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Snapshot {
    /// Of the island that has done most.
    pub(crate) generation: u64,
    /// How many barriers have been crossed.
    pub(crate) rounds: usize,
    /// Until the next barrier.
    pub(crate) generations_due: usize,
    pub(crate) islands: Vec<Vec<Member>>,
    /// How many there are, in the sample or not.
    pub(crate) member_count: usize,
    /// Of the last barrier.
    pub(crate) migrants: Vec<Migrant>,
}

impl Snapshot {
    /// Of islands of these sizes, whose `member` is asked for by island and by index.
    pub(super) fn of(sizes: &[usize], member: impl Fn(usize, usize) -> Member) -> Self {
        let member_count = sizes.iter().sum::<usize>();
        let every = member_count.div_ceil(MOST_MEMBERS).max(1);
        let sample = |(island, &size)| {
            Vec::from_iter((0..size).step_by(every).map(|index| member(island, index)))
        };
        Self {
            islands: sizes.iter().enumerate().map(sample).collect(),
            member_count,
            ..Self::default()
        }
    }
}
