//! Disjoint sets of numbers.

/// Each number points to a lesser one of its set, or to itself.
#[derive(Clone)]
pub struct Forest(Vec<u32>);

impl Forest {
    pub fn new(len: usize) -> Self {
        Self((0..len as u32).collect())
    }

    /// The least of the set.
    pub fn root(&mut self, mut member: usize) -> usize {
        while self.0[member] as usize != member {
            self.0[member] = self.0[self.0[member] as usize];
            member = self.0[member] as usize;
        }
        member
    }

    pub fn join(&mut self, a: usize, b: usize) {
        let (a, b) = (self.root(a), self.root(b));
        self.0[a.max(b)] = a.min(b) as u32;
    }

    /// The set of each number, counting the sets in their order, and how many there are.
    pub fn numbered(self) -> (Vec<u32>, usize) {
        let (mut links, mut count) = (self.0, 0);
        for member in 0..links.len() {
            let is_root = links[member] as usize == member;
            links[member] = if is_root { count } else { links[links[member] as usize] };
            count += u32::from(is_root);
        }
        (links, count as usize)
    }
}
