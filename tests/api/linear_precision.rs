//! The digits that nalgebra's routines keep of a `BigFixed` at 128 bits, and the remedies of docs/ecosystem.md.

use approx_0_5::AbsDiffEq;
use big_fixed::BigFixed;
use nalgebra::{Complex, ComplexField, DMatrix, Matrix4, Normed, RealField, Rotation3, Vector3};

use crate::oracle::{int, two_to};

type Matrix = DMatrix<BigFixed>;

const EXPONENTS: [i32; 7] = [-20, -15, -10, -4, 0, 10, 20];

/// A symmetric, positive definite matrix at 128 bits, whose entries are near 10^`exponent`.
fn matrix(size: usize, exponent: i32) -> Matrix {
    let scale: BigFixed = format!("1e{exponent}").parse().unwrap();
    let entry =
        |i, j| if i == j { 9 + i as i64 } else { ((i + 1) * (j + 1) * (i + j + 7) % 5) as i64 - 2 };
    Matrix::from_fn(size, size, |i, j| (&scale * entry(i, j) / 7_u8).with_frac_bits(128))
}

fn finer(matrix: &Matrix, bits: u64) -> Matrix {
    matrix.map(|entry| entry.with_frac_bits(bits))
}

/// The decimal digits in which two results agree, counted from the largest entry.
fn agreement(found: &[BigFixed], right: &[BigFixed]) -> i64 {
    let error = found.iter().zip(right).map(|(a, b)| BigFixed::abs(&(a - b))).max().unwrap();
    let size = right.iter().map(BigFixed::abs).max().unwrap();
    if error.is_zero() { i64::MAX } else { (size.ilog2() - error.ilog2()) * 3 / 10 }
}

/// The digits that a routine keeps, against its result at 1,024 bits.
fn kept(a: &Matrix, routine: impl Fn(Matrix) -> Vec<BigFixed>) -> i64 {
    agreement(&routine(a.clone()), &routine(finer(a, 1024)))
}

/// Holds a generic routine to `digits` at every size, and to `f64`'s result.
macro_rules! assert_keeps {
    ($digits:expr, $routine:ident) => {
        for exponent in EXPONENTS {
            let a = matrix(5, exponent);
            let found = $routine(a.clone());
            let precise = $routine(finer(&a, 1024));
            let floats = $routine(a.map(|entry| entry.as_f64()));
            for ((found, precise), floats) in found.iter().zip(&precise).zip(&floats) {
                let floats: Vec<BigFixed> = floats.iter().map(|&x| x.try_into().unwrap()).collect();
                assert!(agreement(found, precise) >= $digits, "1e{exponent}: {found:?}");
                assert!(agreement(found, &floats) >= 12, "1e{exponent}: {floats:?}");
            }
        }
    };
}

fn entries<'a, T: RealField>(entries: impl IntoIterator<Item = &'a T>) -> Vec<T> {
    entries.into_iter().cloned().collect()
}

fn sorted<T: RealField>(mut values: Vec<T>) -> Vec<T> {
    values.sort_by(|a, b| a.partial_cmp(b).unwrap());
    values
}

#[test]
fn norms_and_angles_keep_25_digits() {
    fn routines<T: RealField>(a: DMatrix<T>) -> [Vec<T>; 3] {
        let angle = a.column(0).angle(&a.column(1));
        [vec![a.norm()], entries(&a.normalize()), vec![angle]]
    }
    assert_keeps!(25, routines);
    let rotation = |z: BigFixed| Rotation3::new(Vector3::new(int(0), int(0), z));
    assert_eq!(rotation(int(0)), Rotation3::identity());
    assert_eq!(rotation(two_to(-70))[(1, 0)].with_frac_bits(128), two_to(-70));
}

#[test]
fn solvers_keep_17_digits() {
    fn routines<T: RealField>(a: DMatrix<T>) -> [Vec<T>; 5] {
        let b = a.column_sum();
        [
            entries(&a.clone().lu().solve(&b).unwrap()),
            entries(&a.clone().qr().solve(&b).unwrap()),
            entries(&a.clone().cholesky().unwrap().solve(&b)),
            entries(&a.clone().lu().try_inverse().unwrap()),
            entries(&a.try_inverse().unwrap()),
        ]
    }
    assert_keeps!(17, routines);
    // The bits that a norm is given do not grow from column to column.
    let low_rank = Matrix::from_fn(40, 40, |i, j| int((i + j) as i128) / 3_u8);
    assert!(low_rank.qr().r().iter().all(|entry| entry.frac_bits() < 2000));
}

#[test]
fn singular_values_and_eigenvalues_keep_30_digits() {
    fn routines<T: RealField>(a: DMatrix<T>) -> [Vec<T>; 3] {
        [
            entries(&a.singular_values()),
            sorted(entries(&a.symmetric_eigenvalues())),
            sorted(a.complex_eigenvalues().iter().map(|z| z.re.clone()).collect()),
        ]
    }
    assert_keeps!(30, routines);
}

#[test]
fn small_products_and_determinants_need_more_bits() {
    let a = matrix(2, -20);
    for routine in [|a: Matrix| entries(&(&a * &a)), |a: Matrix| vec![a.determinant()]] {
        assert!(kept(&a, routine) <= 0);
        assert!(kept(&finer(&a, 256), routine) >= 35);
        assert!(kept(&matrix(2, 20), routine) >= 38);
    }
}

#[test]
fn a_small_matrix_is_inverted_through_lu() {
    let large = Matrix4::<BigFixed>::identity() * int(10_000_000_000);
    assert_eq!(large.clone().try_inverse(), Some(Matrix4::zeros()));
    assert_eq!(large.lu().try_inverse().unwrap()[(3, 3)], int(1) / 10_000_000_000_u64);
    assert_eq!(matrix(2, -20).try_inverse(), None);
    for (size, exponent) in (2..=4).flat_map(|size| EXPONENTS.map(|exponent| (size, exponent))) {
        assert!(kept(&matrix(size, exponent), |a| entries(&a.lu().try_inverse().unwrap())) >= 17);
    }
}

#[test]
fn the_exponential_of_a_matrix_needs_halving_and_squaring() {
    let generator = Matrix::from_row_slice(2, 2, &[0, -2, 2, 0].map(int));
    let (sin, cos) = BigFixed::sin_cos(&int(2)).unwrap();
    let right = [cos.clone(), sin.clone(), -sin, cos];
    assert!((15..25).contains(&agreement(&entries(&generator.exp()), &right)));
    let halved = finer(&generator, 192).map(|entry| entry >> 32_u8);
    let squared = (0..32).fold(halved.exp(), |power, _| &power * &power);
    assert!(agreement(&entries(&squared), &right) >= 38);
    assert!(kept(&matrix(3, -20), |a| entries(&a.exp())) >= 37);
}

#[test]
fn a_schur_form_that_stalls_is_found_in_another_basis() {
    let graph = |size: usize, is_edge: fn(usize) -> bool| {
        Matrix::from_fn(size, size, |i, j| int(is_edge(i.abs_diff(j)).into()))
    };
    let schur = |a: Matrix| a.try_schur(BigFixed::default_epsilon(), 200);
    for size in 4..9 {
        assert!(schur(graph(size, |gap| gap == 1)).is_some());
    }
    let largest = graph(4, |gap| gap == 1).complex_eigenvalues().iter().map(|z| z.re.clone()).max();
    assert_eq!(format!("{:.30}", largest.unwrap()), "1.618033988749894848204586834366");

    let cycle = graph(4, |gap| gap % 2 == 1);
    assert!(schur(cycle.clone()).is_none());
    let basis = matrix(4, 0).qr().q();
    let eigenvalues = schur(basis.transpose() * cycle * basis).unwrap().complex_eigenvalues();
    let eigenvalues = sorted(eigenvalues.iter().map(|z| z.re.clone()).collect());
    assert!(agreement(&eigenvalues, &[-2, 0, 0, 2].map(int)) >= 30);
}

#[test]
fn the_norm_of_a_complex_number_comes_from_a_trait() {
    let z = Complex::new(int(3), int(4));
    assert_eq!([Normed::norm(&z), z.modulus()], [int(5), int(5)]);
}
