use float_model::{Context, Datum, Encoding};

#[test]
fn binary64_agrees_with_this_processor() {
    let (context, mut rng) = (Context::new(Encoding::BINARY64), oracle::rng(1));
    for _ in 0..20_000 {
        let [a, b, c] = [(); 3].map(|()| oracle::tricky_float(&mut rng));
        let [x, y, z] = [a, b, c].map(|float| float.to_bits().into());
        let model = [
            context.add(x, y),
            context.sub(x, y),
            context.mul(x, y),
            context.div(x, y),
            context.sqrt(x),
            context.mul_add(x, y, z),
        ];
        for ((bits, _), float) in
            model.into_iter().zip([a + b, a - b, a * b, a / b, a.sqrt(), a.mul_add(b, c)])
        {
            let both_nan =
                float.is_nan() && matches!(Encoding::BINARY64.decode(bits), Datum::Nan { .. });
            assert!(both_nan || bits == float.to_bits().into(), "{a:e} {b:e} {c:e}");
        }
        assert_eq!(context.compare(x, y), a.partial_cmp(&b));
    }
}
