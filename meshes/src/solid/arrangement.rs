//! Cuts the faces into pieces that meet only in common vertices and edges.
//!
//! Every point is defined by input vertices, so nothing nests. A face gets the segments in which
//! others meet it, and the points where those cross. That is every vertex of the result that lies
//! in it: where a vertex is not an end of one of its segments, two of them pass through it in
//! different directions. So neighbours agree on their common edge without being told.

use super::Job;
use super::contacts::{self, Carrier, Definition, nearest_axis, turn};
use super::faces::{Face, Parent, merged};
use super::places::{Place, Places};
use super::projection::triangulate;
use super::soup::Soup;
use crate::Error;
use crate::boxes::Bounds;
use crate::surface::hierarchy::Hierarchy;
use crate::workers::Workers;
use exact_predicates::Sign;
use exact_predicates::implicit::{Axis, Point3, orient2d_along};
use std::borrow::Cow;

/// The faces that are cut are shared out this many at a time.
const JOB: usize = 32;

pub struct Arrangement {
    /// The faces before they were cut.
    pub soup: Soup,
    places: Places,
    pub pieces: Vec<Face>,
    pub is_cut: bool,
}

/// A face that others meet.
struct Cut {
    face: u32,
    axis: Axis,
    /// Its corners come first.
    points: Vec<Place>,
    segments: Vec<([Place; 2], Carrier)>,
    /// The pairs of segments that cross.
    crossings: Vec<[u32; 2]>,
}

impl Arrangement {
    /// Of a closed soup whose faces are still as they were given.
    pub fn of_soup(mut soup: Soup, job: &Job<'_>) -> Result<Self, Error> {
        soup.merge(job.workers);
        let pairs = super::pairs::among_all(&mut soup, job)?;
        Self::new(soup, &pairs, job)
    }

    pub fn new(mut soup: Soup, pairs: &[[u32; 2]], job: &Job<'_>) -> Result<Self, Error> {
        let mut pieces = job.workers.map(soup.faces.len(), |i| Face {
            parent: Parent::new(i as u32, true),
            ..soup.faces[i]
        });
        let mut places = Places::default();
        if pairs.is_empty() {
            return Ok(Self { soup, places, pieces, is_cut: false });
        }
        let cuts = cuts(&soup, pairs, &mut places, job)?;
        let crossings =
            cuts.iter().flat_map(|cut| cut.crossings.iter().map(|&pair| cut.crossing(pair)));
        places.add(crossings.collect(), &soup, job.workers);
        let mut ranks = vec![0; places.points.len()];
        places.sorted.iter().zip(0..).for_each(|(&place, rank)| ranks[place as usize] = rank);

        // A face with a repeated vertex is dropped when the pieces are merged.
        cuts.iter().for_each(|cut| pieces[cut.face as usize].corners = [0; 3]);
        let jobs: Vec<_> = cuts.chunks(JOB).collect();
        let work = |i: usize| {
            jobs[i].iter().flat_map(|cut| cut.pieces(&soup, &places, &ranks)).collect::<Vec<_>>()
        };
        job.workers.in_order::<_, Error>(jobs.len(), work, |i, more| {
            job.mesher.report(i * JOB, cuts.len());
            pieces.extend(more);
            Ok(())
        })?;
        let pieces = merged(
            pieces,
            soup.points.len() + places.crossings.len(),
            &mut soup.weights,
            job.workers,
        );
        Ok(Self { soup, places, pieces, is_cut: true })
    }

    pub fn vertices(&self) -> usize {
        self.soup.points.len() + self.places.crossings.len()
    }

    pub fn point(&self, vertex: u32) -> Cow<'_, Point3> {
        match (vertex as usize).checked_sub(self.soup.points.len()) {
            Some(crossing) => Cow::Borrowed(self.places.point(self.places.crossings[crossing])),
            None => Cow::Owned(Point3::new(self.soup.points[vertex as usize])),
        }
    }

    /// The nearest floats of every vertex.
    pub fn rounded(&self, workers: &Workers) -> Vec<[f64; 3]> {
        let own = |vertex: usize| self.soup.points.get(vertex).copied();
        workers.map(self.vertices(), |i| own(i).unwrap_or_else(|| self.point(i as u32).round()))
    }

    /// For every vertex, whether it is not a float.
    pub fn inexact(&self) -> Vec<bool> {
        let crossings = self.places.crossings.iter().map(|&place| self.places.point(place));
        let crossings = crossings.map(|point| *point != Point3::new(point.round()));
        std::iter::repeat_n(false, self.soup.points.len()).chain(crossings).collect()
    }
}

/// It fails as soon as there are too many crossings, before any is made.
fn cuts(
    soup: &Soup,
    pairs: &[[u32; 2]],
    places: &mut Places,
    job: &Job<'_>,
) -> Result<Vec<Cut>, Error> {
    let found = job.workers.chunks(pairs.len(), 512, |range| {
        let mut found = Vec::new();
        pairs[range].iter().for_each(|&pair| contacts::add(soup, pair, &mut found));
        found
    });
    let mut contacts = found.concat();
    contacts.sort_unstable_by_key(|contact| contact.face);
    let by_face: Vec<_> = contacts.chunk_by(|a, b| a.face == b.face).collect();
    let corners = |face: u32| soup.faces[face as usize].corners.map(Definition::Vertex);
    let all_corners = by_face.iter().flat_map(|own| corners(own[0].face));
    places.add(
        contacts.iter().flat_map(|contact| contact.ends).chain(all_corners).collect(),
        soup,
        job.workers,
    );

    let (places, limit, jobs): (&Places, _, Vec<_>) =
        (places, job.limit, by_face.chunks(JOB).collect());
    let cut = |own: &&[contacts::Contact]| {
        let segments =
            own.iter().map(|contact| (contact.ends.map(|end| places.of(end)), contact.carrier));
        let mut segments: Vec<_> =
            segments.map(|([a, b], carrier)| ([a.min(b), a.max(b)], carrier)).collect();
        segments.sort_unstable();
        segments.dedup_by_key(|segment| segment.0);
        let (face, ends) = (own[0].face, segments.iter().flat_map(|segment| segment.0));
        let points =
            corners(face).map(|corner| places.of(corner)).into_iter().chain(ends).collect();
        segments.retain(|([a, b], _)| a != b);
        let axis = nearest_axis(soup.triangle(face));
        Some(Cut {
            face,
            axis,
            points,
            crossings: crossings(&segments, axis, places, limit)?,
            segments,
        })
    };
    let (mut cuts, mut count) = (Vec::with_capacity(by_face.len()), 0);
    let work = |i: usize| jobs[i].iter().map(cut).collect::<Option<Vec<Cut>>>();
    job.workers.in_order(jobs.len(), work, |i, more| {
        job.mesher.report(i * JOB, by_face.len());
        count += more.iter().flatten().map(|cut| cut.crossings.len()).sum::<usize>();
        // A crossing of two segments is a point of three faces, and so is counted three times.
        more.filter(|_| pairs.len() + count / 3 <= limit)
            .map(|more| cuts.extend(more))
            .ok_or(Error::TooManyCrossings(limit))
    })?;
    Ok(cuts)
}

/// The pairs of segments that cross away from their ends, unless they are more than `limit`.
fn crossings(
    segments: &[([Place; 2], Carrier)],
    axis: Axis,
    places: &Places,
    limit: usize,
) -> Option<Vec<[u32; 2]>> {
    let cross = |i: u32, j: u32| {
        let (first, second) = (segments[i as usize].0, segments[j as usize].0);
        let parts = |line: [Place; 2], ends: [Place; 2]| {
            let side = |end| {
                orient2d_along(
                    axis,
                    places.point(line[0]),
                    places.point(line[1]),
                    places.point(end),
                )
            };
            side(ends[0]) * side(ends[1]) == Sign::Negative
        };
        !first.iter().any(|end| second.contains(end))
            && parts(first, second)
            && parts(second, first)
    };
    // Rounding is monotonic, so boxes that met still do, and the margin of a turned box covers it.
    let rounded: Vec<_> = segments
        .iter()
        .map(|&([a, b], _)| [a, b, b].map(|end| places.point(end).round()))
        .collect();
    let all: Vec<u32> = (0..segments.len() as u32).collect();
    if all.len() <= 8 {
        let are_near = |i: u32, j: u32| {
            Bounds::around(rounded[i as usize]).meets(&Bounds::around(rounded[j as usize]))
        };
        let pairs = all.iter().flat_map(|&j| (0..j).map(move |i| [i, j]));
        return Some(pairs.filter(|&[i, j]| are_near(i, j) && cross(i, j)).collect());
    }
    let alone = &Workers::one();
    Hierarchy::new(&all, |i| rounded[i as usize], alone)
        .pairs(cross, true, limit, alone, &|_, _| {})
        .ok()
}

impl Cut {
    fn crossing(&self, pair: [u32; 2]) -> Definition {
        Definition::crossing(self.face, pair.map(|segment| self.segments[segment as usize].1))
    }

    /// `ranks` has the lexicographic order of the places, which along a segment is the segment's own.
    fn pieces(&self, soup: &Soup, places: &Places, ranks: &[u32]) -> Vec<Face> {
        let stop = |segment: u32, place: Place| (segment, ranks[place as usize], place);
        let ends = self
            .segments
            .iter()
            .zip(0..)
            .flat_map(|(own, segment)| own.0.map(|end| stop(segment, end)));
        let crossings = self.crossings.iter().flat_map(|&pair| {
            let place = places.of(self.crossing(pair));
            pair.map(|segment| stop(segment, place))
        });
        let mut stops: Vec<_> = ends.chain(crossings).collect();
        stops.sort_unstable();
        stops.dedup();
        let steps = stops.array_windows().filter(|[a, b]| a.0 == b.0).map(|[a, b]| [a.2, b.2]);

        let corners = [self.points[0], self.points[1], self.points[2]];
        let others = self.points.iter().copied().chain(stops.iter().map(|stop| stop.2));
        let mut others: Vec<Place> = others.filter(|place| !corners.contains(place)).collect();
        others.sort_unstable();
        others.dedup();
        let is_clockwise = turn(self.axis, soup.triangle(self.face)) == Sign::Negative;
        let (triangles, first) =
            triangulate(places, self.axis, corners, others, steps, is_clockwise);
        let whole = soup.faces[self.face as usize];
        let piece = |(i, corners): (usize, [Place; 3])| Face {
            corners: corners.map(|place| places.vertices[place as usize]),
            parent: Parent::new(self.face, i == first),
            ..whole
        };
        triangles.into_iter().enumerate().map(piece).collect()
    }
}
