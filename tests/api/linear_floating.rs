//! nalgebra on `Floating`, with its default tolerances. Residuals count in units of the type's own epsilon, and must
//! be about as many as for `f64`.

use big_fixed::Floating;
use nalgebra::{DMatrix, RealField, Schur, Vector3, convert};
use rand::rngs::StdRng;
use rand::{RngExt, SeedableRng};

const ROUTINES: [&str; 6] = ["lu", "qr", "svd", "symmetric_eigen", "schur", "try_inverse"];
const FAMILIES: [&str; 6] = ["near 1", "tiny", "huge", "mixed", "graded", "close"];

/// Matrices with entries of one size, of all sizes, graded, and with close eigenvalues.
fn families(size: usize, rng: &mut StdRng) -> [DMatrix<f64>; 6] {
    let mut random = |scale: &dyn Fn(usize, usize, f64) -> f64| {
        DMatrix::from_fn(size, size, |i, j| {
            rng.random_range(-1.0..1.0) * 10_f64.powf(scale(i, j, rng.random()))
        })
    };
    [
        random(&|_, _, _| 0.0),
        random(&|_, _, _| -100.0),
        random(&|_, _, _| 100.0),
        random(&|_, _, share| 200.0 * share - 100.0),
        random(&|i, j, _| -3.0 * (i + j) as f64),
        random(&|_, _, _| -12.0) + DMatrix::identity(size, size),
    ]
}

/// The residual of each routine, over the size of what it stands for.
fn residuals<T: RealField + Copy>(matrix: &DMatrix<f64>) -> [f64; 6] {
    let a: DMatrix<T> = matrix.map(convert);
    let symmetric = &a + a.transpose();
    let in_epsilons = |residual: DMatrix<T>, size: T| {
        nalgebra::convert_unchecked::<T, f64>(residual.amax() / size / T::default_epsilon())
    };
    let (permutation, lower, upper) = a.clone().lu().unpack();
    let mut from_lu = lower * upper;
    permutation.inv_permute_rows(&mut from_lu);
    let (q, r) = a.clone().qr().unpack();
    // On some matrices `schur` never ends, for `f64` too.
    let schur = a.clone().try_schur(T::default_epsilon(), 2000).map(Schur::unpack);
    let identity = DMatrix::identity(a.nrows(), a.nrows());
    [
        in_epsilons(from_lu - &a, a.amax()),
        in_epsilons(q * r - &a, a.amax()),
        in_epsilons(a.clone().svd(true, true).recompose().unwrap() - &a, a.amax()),
        in_epsilons(symmetric.clone().symmetric_eigen().recompose() - &symmetric, symmetric.amax()),
        schur.map_or(f64::NAN, |(basis, triangle)| {
            in_epsilons(&basis * triangle * basis.transpose() - &a, a.amax())
        }),
        a.clone().try_inverse().map_or(f64::NAN, |inverse| {
            in_epsilons(&a * &inverse - identity, a.amax() * inverse.amax())
        }),
    ]
}

/// The median and the worst residual, counted from one epsilon.
fn median_and_worst(mut residuals: Vec<f64>) -> [f64; 2] {
    residuals.sort_by(f64::total_cmp);
    [residuals.len() / 2, residuals.len() - 1].map(|index| residuals[index].max(1.0))
}

#[test]
fn residuals_are_as_many_epsilons_as_for_f64() {
    let mut rng = StdRng::seed_from_u64(3);
    let samples: Vec<_> =
        [2, 3, 4, 5, 8].repeat(5).into_iter().map(|size| families(size, &mut rng)).collect();
    for (index, family) in FAMILIES.into_iter().enumerate() {
        let own: Vec<_> = samples.iter().map(|all| residuals::<Floating<2>>(&all[index])).collect();
        let float: Vec<_> = samples.iter().map(|all| residuals::<f64>(&all[index])).collect();
        assert!(
            own.as_flattened().iter().all(|residual| residual.is_finite()),
            "{family}: {own:?}"
        );
        for (index, routine) in ROUTINES.into_iter().enumerate() {
            // Where `f64` overflows or does not converge, there is nothing to compare with.
            let pairs = own.iter().zip(&float).map(|(own, float)| (own[index], float[index]));
            let (own, float) = pairs.filter(|pair| pair.1.is_finite()).unzip();
            let ([median, worst], float) = (median_and_worst(own), median_and_worst(float));
            let case = format!("{routine}, {family}: {median} and {worst} against {float:?}");
            assert!(median <= 10.0 * float[0], "{case}");
            // On a few of these matrices, nalgebra's SVD loses digits with either type.
            let is_erratic = routine == "svd" && ["mixed", "close"].contains(&family);
            assert!(worst <= 10.0 * float[1] || is_erratic, "{case}");
        }
    }
}

#[test]
fn what_goes_wrong_in_fixed_point_is_right() {
    type Real = Floating<2>;
    assert_eq!(Vector3::new(4e9, 0.0, 0.0).map(Real::from).norm(), 4e9);
    let matrix = families(8, &mut StdRng::seed_from_u64(1))[0].map(Real::from);
    assert!((matrix.clone().svd(true, true).recompose().unwrap() - matrix).amax() < 1e-35);
}

#[test]
fn squaring_gives_the_exp_of_a_matrix_more_digits() {
    type Real = Floating<4>;
    let generator = nalgebra::Matrix2::new(0, -3, 3, 0).map(Real::from);
    let error = |rotation: nalgebra::Matrix2<Real>| (rotation[0] - Real::from(3).cos()).abs();
    assert!(error(generator.exp()) < 1e-15);
    assert!(error((0..32).fold(generator.map(|x| x >> 32).exp(), |m, _| m * m)) < 1e-55);
}
