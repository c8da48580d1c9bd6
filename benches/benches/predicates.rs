//! Every cell of the table under criterion, for a close look at one of them:
//! `cargo bench -p benches -- incircle/near`.

use benches::contenders::{self, QUERIES, Role};
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use exact_predicates::Sign;
use oracle::{Class, Predicate};
use std::hint::black_box;

fn cells(criterion: &mut Criterion) {
    for predicate in Predicate::ALL {
        for class in Class::ALL {
            let queries = contenders::queries(predicate, class);
            let truth = contenders::truth(predicate, &queries);
            let mut group =
                criterion.benchmark_group(format!("{}/{}", predicate.name(), class.name()));
            group.throughput(Throughput::Elements(QUERIES as u64));
            for contender in contenders::all() {
                let Some(run) = contender.run[predicate as usize] else { continue };
                let mut signs = vec![0; QUERIES];
                if contender.role != Role::Peer || contenders::is_right(run, &queries, &truth) {
                    group.bench_function(contender.name, |b| {
                        b.iter(|| run(black_box(&queries), &mut signs))
                    });
                }
            }
            let mut signs = vec![Sign::Zero; QUERIES];
            group.bench_function("batch", |b| {
                b.iter(|| contenders::batch(predicate, black_box(&queries), &mut signs))
            });
        }
    }
}

criterion_group!(benches, cells);
criterion_main!(benches);
