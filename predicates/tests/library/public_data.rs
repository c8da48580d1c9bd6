use oracle::Predicate;

/// The words are the coordinates and then the sign.
fn check(predicate: Predicate, words: &[&str]) {
    let numbers: Vec<f64> = words.iter().map(|word| word.parse().unwrap()).collect();
    let (&sign, query) = numbers.split_last().unwrap();
    assert_eq!(
        f64::from(agreement::signs::explain(predicate, query).sign as i8),
        sign,
        "{words:?}"
    );
    agreement::signs::single(predicate, query);
}

fn read(name: &str) -> String {
    std::fs::read_to_string(oracle::shared_data(name)).unwrap()
}

#[test]
#[ignore = "needs ../shared/data"]
fn nanevski() {
    for predicate in Predicate::ALL {
        let text = read(&format!("signs/nanevski-{}.txt", predicate.name()));
        assert_eq!(text.lines().count(), 1000);
        text.lines().for_each(|line| {
            check(predicate, &line.split_whitespace().skip(1).collect::<Vec<_>>())
        });
    }
}

#[test]
#[ignore = "needs ../shared/data"]
fn signs_from_bug_reports() {
    let text = read("signs/reported.txt");
    let lines: Vec<Vec<&str>> = text
        .lines()
        .map(|line| line.split_whitespace().take_while(|&word| word != "#").collect())
        .collect();
    assert!(lines.len() > 5);
    for words in lines.iter().filter(|words| !words.is_empty()) {
        check(
            Predicate::ALL.into_iter().find(|predicate| predicate.name() == words[0]).unwrap(),
            &words[1..],
        );
    }
}
