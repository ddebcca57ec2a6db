//! The functions of one argument. Their methods on `BigFixed` and `Formula`, their names in text, and
//! the lists in tests all follow from this one. Tests outside the crate include the file by its path.

/// Calls `$then!` with a row for each function: its name, which is that of a method of `Context`; its
/// variant in a formula; its other names in text; and what it returns.
macro_rules! for_functions {
    ($then:ident) => {
        $then! {
            recip Recip [] "its reciprocal";
            sqrt Sqrt [] "its square root";
            cbrt Cbrt [] "its cube root";
            exp Exp [] "e to its power";
            exp2 Exp2 [] "2 to its power";
            exp_m1 ExpM1 ["expm1"] "e to its power, less 1";
            ln Ln [] "its natural logarithm";
            ln_1p Ln1p ["log1p"] "the natural logarithm of 1 more than it";
            log2 Log2 [] "its logarithm to base 2";
            log10 Log10 [] "its logarithm to base 10";
            sin Sin [] "its sine";
            cos Cos [] "its cosine";
            tan Tan [] "its tangent";
            asin Asin ["arcsin"] "its arcsine";
            acos Acos ["arccos"] "its arccosine";
            atan Atan ["arctan"] "its arctangent";
            sinh Sinh [] "its hyperbolic sine";
            cosh Cosh [] "its hyperbolic cosine";
            tanh Tanh [] "its hyperbolic tangent";
            asinh Asinh ["arcsinh" "arsinh"] "its inverse hyperbolic sine";
            acosh Acosh ["arccosh" "arcosh"] "its inverse hyperbolic cosine";
            atanh Atanh ["arctanh" "artanh"] "its inverse hyperbolic tangent";
            gamma Gamma ["tgamma"] "its gamma function, Γ(x)";
            ln_gamma LnGamma ["lgamma" "lngamma"] "the logarithm of its gamma function, ln |Γ(x)|";
            digamma Digamma ["psi"] "its digamma function, ψ(x)";
            erf Erf [] "its error function, erf x";
            erfc Erfc [] "its complementary error function, 1 − erf x";
        }
    };
}
pub(crate) use for_functions;
