//! The bits that nalgebra's routines keep of a `Fixed`, as docs/ecosystem.md gives them.

use std::panic::catch_unwind;

use approx_0_5::AbsDiffEq;
use big_fixed::{BigFixed, Fixed};
use nalgebra::{Complex, ComplexField, DMatrix, RealField};

type Real = Fixed<3>;
type Matrix = DMatrix<Real>;

const BITS: i64 = 192;

fn noise(seed: usize) -> Real {
    Real::from((seed as i64 * 7919 + 13).pow(2) % 2003 - 1001) / 997
}

fn symmetric(size: usize, entry: impl Fn(usize, usize) -> Real) -> Matrix {
    Matrix::from_fn(size, size, |i, j| entry(i.min(j), i.max(j)))
}

/// Symmetric matrices: random, of low rank, with repeated and with close eigenvalues, and ill-conditioned.
fn matrices() -> impl Iterator<Item = Matrix> {
    [2, 3, 4, 5, 8, 12, 20].into_iter().flat_map(|size| {
        [
            symmetric(size, |i, j| noise(i * size + j)),
            symmetric(size, |i, j| Real::ONE * (i + j) / 3),
            symmetric(size, |_, _| Real::ONE),
            symmetric(size, |i, j| u8::from(j - i == 1 || j - i == size - 1).into()),
            symmetric(size, |i, j| {
                Real::ONE * if i == j { i.abs_diff(size / 2) } else { usize::from(j - i == 1) }
            }),
            symmetric(size.min(12), |i, j| Real::ONE / (i + j + 1)),
        ]
    })
}

/// The bits after the point in which two lists agree.
fn agreement<'a>(
    found: impl IntoIterator<Item = &'a Real>,
    right: impl IntoIterator<Item = &'a Real>,
) -> i64 {
    let error = found.into_iter().zip(right).map(|(a, b)| (a - b).abs()).max().unwrap();
    -BigFixed::from(error + Real::EPSILON).ilog2()
}

/// The eigenvalues, from the top down, by `BigFixed`.
fn eigenvalues(matrix: &Matrix, change: fn(Real) -> Real) -> Vec<Real> {
    let precise = matrix.map(|entry| BigFixed::from(entry).with_frac_bits(400));
    let values = precise.try_symmetric_eigen(BigFixed::from(1) >> 250, 0).unwrap().eigenvalues;
    descending(values.iter().map(|value| change(value.try_into().unwrap())))
}

fn descending(values: impl Iterator<Item = Real>) -> Vec<Real> {
    let mut values: Vec<Real> = values.collect();
    values.sort_by(|a, b| b.cmp(a));
    values
}

#[test]
fn decompositions_and_solving_lose_a_few_bits() {
    for size in [2, 4, 9, 20] {
        let a = symmetric(size, |i, j| noise(i * size + j) / size + u8::from(i == j) * 2);
        let x = Matrix::from_fn(size, 1, |i, _| noise(i).floor() + 2);
        let (b, qr, cholesky) = (&a * &x, a.clone().qr(), a.clone().cholesky().unwrap());
        let solutions = [a.clone().lu().solve(&b), qr.solve(&b), Some(cholesky.solve(&b))];
        let kept = solutions.map(|solution| agreement(&solution.unwrap(), &x));
        let products = [qr.q() * qr.r(), cholesky.l() * cholesky.l().transpose()];
        let rebuilt = products.map(|product| agreement(&product, &a));
        assert!(kept.iter().chain(&rebuilt).all(|&bits| bits >= BITS - 8), "{kept:?} {rebuilt:?}");
    }
}

#[test]
fn singular_values_and_eigenvalues_keep_half_the_bits_and_their_vectors_a_quarter() {
    for a in matrices() {
        let (eigen, svd) = (a.clone().symmetric_eigen(), a.clone().svd(true, true));
        // A singular value near the tolerance, or below it, may come out as zero.
        let singular = eigenvalues(&a, Real::abs);
        let count = singular.partition_point(|&value| value > Real::default_epsilon() * 8);
        let values = [
            agreement(&descending(eigen.eigenvalues.iter().copied()), &eigenvalues(&a, |x| x)),
            agreement(&svd.singular_values, &singular[..count]),
        ];
        let vectors =
            [eigen.recompose(), svd.recompose().unwrap()].map(|product| agreement(&product, &a));
        assert!(values.iter().all(|&bits| bits >= BITS / 2 - 20), "{values:?} for {a:.3}");
        assert!(vectors.iter().all(|&bits| bits >= BITS / 4 - 4), "{vectors:?} for {a:.3}");
    }
}

#[test]
fn extreme_matrices_end_in_a_panic_and_big_fixed_takes_them() {
    let graded = symmetric(12, |i, j| noise(i * 12 + j) >> (6 * (i + j)));
    let clustered = symmetric(4, |i, j| (noise(i * 4 + j) >> 40) + u8::from(i == j));
    assert!(catch_unwind(|| graded.clone().symmetric_eigen()).is_err());
    assert!(catch_unwind(|| clustered.clone().svd(true, true)).is_err());
    for a in [graded, clustered] {
        let product = a.map(BigFixed::from).svd(true, true).recompose().unwrap();
        assert!(agreement(&product.map(|entry| entry.try_into().unwrap()), &a) >= 100);
    }
}

#[test]
fn a_schur_form_keeps_half_the_bits_of_its_eigenvalues() {
    let a = symmetric(6, |i, j| noise(i * 6 + j));
    let found = a.clone().try_schur(Real::default_epsilon(), 200).unwrap().complex_eigenvalues();
    assert!(
        agreement(&descending(found.iter().map(|z| z.re)), &eigenvalues(&a, |x| x)) >= BITS / 2
    );
}

#[test]
fn constants_and_complex_functions_have_the_precision_of_the_type() {
    let turned = Complex::new(Real::ZERO, <Real as RealField>::frac_pi_6()).exp();
    assert!(agreement(&[turned.im, turned.modulus()], &[Real::ONE / 2, Real::ONE]) >= BITS - 2);
    assert_eq!(Matrix::zeros(2, 1).normalize(), Matrix::zeros(2, 1));
}
