//! nalgebra on `BigFixed`. Each result is put back into its defining equation.

use big_fixed::{BigFixed, Context};
use nalgebra::{Complex, ComplexField, DMatrix, Matrix2, RealField};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed};

use crate::oracle::{dyadic, exact, int, two_to};

type Matrix = DMatrix<BigFixed>;

fn hilbert(size: usize, bits: u64) -> Matrix {
    Matrix::from_fn(size, size, |i, j| int(1).with_frac_bits(bits) / (i + j + 1))
}

#[track_caller]
fn assert_near(a: &Matrix, b: &Matrix, bits: i64) {
    let error = (a - b).iter().map(BigFixed::abs).max().unwrap();
    assert!(error < two_to(-bits), "off by {error:.2e}, which is more than 2^-{bits}");
}

/// Symmetric matrices that are hard in different ways.
fn families(bits: u64) -> Vec<Matrix> {
    let entries: [fn(usize, usize) -> BigFixed; 9] = [
        |i, j| dyadic(((i + 1) * (j + 1) * (i + j + 7) % 23) as i128 - 11, 3),
        |_, _| int(0),
        |_, _| int(1),
        |i, j| int((i + j) as i128),
        |i, j| int(matches!(i.abs_diff(j), 1 | 5).into()),
        |i, j| two_to(-9 * (i + j) as i64) * (1 + i.min(j)),
        |i, j| int((i == j).into()) + two_to(-27),
        |i, j| int((i == j).into()) + two_to(-60) * (i * j),
        |i, j| two_to(70) * (1 + i.abs_diff(j)),
    ];
    let matrix = |entry| Matrix::from_fn(6, 6, entry).map(|x| x.with_frac_bits(bits));
    entries.into_iter().map(matrix).chain([hilbert(6, bits)]).collect()
}

/// Bits that the largest entry has above the point.
fn size(matrix: &Matrix) -> i64 {
    (matrix.amax() + 1_u8).ilog2() + 1
}

#[test]
fn the_pell_matrix_is_raised_exactly() {
    let m = Matrix2::new(0, 1, 1, 2).map(int);
    let cube = &m * &m * &m * Matrix2::identity();
    assert_eq!(cube, Matrix2::new(2, 5, 5, 12).map(int));
    assert_eq!((cube.trace(), cube.column(0).dot(&cube.column(1))), (int(14), int(70)));
}

#[test]
fn a_hilbert_system_at_300_places_is_solved_to_250() {
    let a = hilbert(20, Context::with_places(300).frac_bits());
    let ones = Matrix::repeat(20, 1, int(1));
    let b = &a * &ones;
    let solutions = [
        a.clone().lu().solve(&b).unwrap(),
        a.clone().full_piv_lu().solve(&b).unwrap(),
        a.clone().qr().solve(&b).unwrap(),
        a.clone().cholesky().unwrap().solve(&b),
        a.try_inverse().unwrap() * b,
    ];
    for solution in solutions {
        assert_near(&solution, &ones, 831);
    }
}

#[test]
fn a_determinant_and_a_norm_keep_the_precision() {
    let determinant = hilbert(5, 1000).determinant();
    let expected = BigRational::new(1.into(), 266_716_800_000_i64.into());
    assert!((exact(&determinant) - expected).abs() * (BigInt::one() << 990) < BigRational::one());
    let ones = Matrix::repeat(1, 2, int(1).with_frac_bits(1000));
    assert_eq!(ones.norm(), Context::new(1000).sqrt(&int(2)).unwrap());
    assert_eq!(Matrix::repeat(1, 1, int(0)).try_inverse(), None);
}

#[test]
fn decompositions_end_with_the_default_tolerance_at_any_precision() {
    for bits in [0, 64, 128, 700] {
        for a in families(bits) {
            let near = 100 - size(&a);
            assert_near(&a.clone().svd(true, true).recompose().unwrap(), &a, near);
            assert_near(&a.clone().symmetric_eigen().recompose(), &a, near);
        }
    }
}

#[test]
fn decompositions_reach_a_given_tolerance() {
    let identity = Matrix::identity(6, 6);
    for a in families(600) {
        let near = 570 - size(&a);
        let svd = a.clone().try_svd(true, true, two_to(-590), 0).unwrap();
        for unitary in [&svd.u, &svd.v_t].into_iter().flatten() {
            assert_near(&(unitary.transpose() * unitary), &identity, 570);
        }
        assert_near(&svd.recompose().unwrap(), &a, near);

        let eigen = a.clone().try_symmetric_eigen(two_to(-590), 0).unwrap();
        assert_near(&(eigen.eigenvectors.transpose() * &eigen.eigenvectors), &identity, 570);
        assert_near(&eigen.recompose(), &a, near);
    }
}

#[test]
fn complex_functions_keep_the_precision() {
    let cx = Context::new(500);
    let complex = |re, im| Complex::new(int(re).with_frac_bits(500), int(im).with_frac_bits(500));
    let assert_near = |a: Complex<BigFixed>, b: Complex<BigFixed>| {
        assert!((&a - &b).l1_norm() < two_to(-490), "{a} is not {b}");
    };
    assert_near(Complex::new(int(0), cx.pi().unwrap()).exp(), complex(-1, 0));
    assert_near(complex(-5, -12).sqrt(), complex(2, -3));
    assert_near(complex(0, 0).sqrt(), complex(0, 0));
    assert_near(complex(3, 4).ln().exp(), complex(3, 4));
    assert!((complex(-1, 1).argument() * 4_u8 - cx.pi().unwrap() * 3_u8).abs() < two_to(-497));
}

#[test]
fn the_constants_of_the_trait_have_128_bits() {
    use std::f64::consts::*;
    type B = BigFixed;
    let pairs = [
        (<B as RealField>::pi(), PI),
        (B::two_pi(), TAU),
        (B::frac_pi_2(), FRAC_PI_2),
        (B::frac_pi_3(), FRAC_PI_3),
        (B::frac_pi_4(), FRAC_PI_4),
        (B::frac_pi_6(), FRAC_PI_6),
        (B::frac_pi_8(), FRAC_PI_8),
        (B::frac_1_pi(), FRAC_1_PI),
        (B::frac_2_pi(), FRAC_2_PI),
        (B::frac_2_sqrt_pi(), FRAC_2_SQRT_PI),
        (<B as RealField>::e(), E),
        (B::log2_e(), LOG2_E),
        (B::log10_e(), LOG10_E),
        (B::ln_2(), LN_2),
        (B::ln_10(), LN_10),
    ];
    for (constant, float) in pairs {
        assert_eq!((constant.frac_bits(), constant.as_f64()), (128, float));
    }
}
