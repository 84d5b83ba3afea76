//! Whatever is typed into the macros, they answer with code or with an error.

use bladesmith_codegen::{Algebra, Shader, Target, expand};
use proc_macro2::TokenStream;
use proptest::prelude::*;
use proptest::sample::Index;
use proptest::test_runner::RngSeed;

const EVERYTHING: &str = "pub mod m { basis e0 = 0 , e1 = 1 , e2 = -1/2 ; metric e0 . e1 = 1 ; pseudoscalar - e021 ;
    type V = grade ( 1 ) ; type B = [ e01 , e20 , e12 ] ; type E = [ 1 ] + B ; object P : Q = V where self | self == 0 ;
    object Q = V ; versor R = even ; group g = [ P , Q ] ; rule transform ( R , g ) = same ; rule dual ( V ) = B ;
    rule P ^ P = B ; generate geometric , outer for g with [ V , B ] ; formula outer ( a : V , b : V ) { a * b - ( a | b ) }
    fn f ( a : P , k : Scalar ) -> ( [ e1 ] , Mask ) where a . e0 ( ) == 1 { let b = ~ a . dual ( ) . grade :: < 2 > ( ) / k ;
    ( if k < 2 { ( b + 1 ) . inverse ( ) . dual ( ) . part :: < [ e1 ] > ( ) } else { sqrt ( k ) * e1 } , ! ( k >= 0 ) ) } fn h ( r : R ) { f ( r * e0 * 0 , 1 ) } }";

const KERNELS: &str = "pga ; pub fn g ( m : Motor , p : [ e1 , e2 , e3 ] , q : Plane ) -> ( Scalar , Mask ) where q . e0 ( ) == 0 {
    let ( a , _ ) = ( m . transform ( p ) , I ) ; ( ( a | q ) / 2.5 , a . norm ( ) <= 1 ) } fn k ( l : Line ) { l & l * e0123 }";

type Edit = (Index, Index, u8);

fn edits() -> impl Strategy<Value = Vec<Edit>> {
    prop::collection::vec(any::<Edit>(), 0..4)
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn with_words_edited(source: &str, edits: &[Edit]) -> String {
    let extra = ["all", "Scalar", "Mask", "1e308", "0", "I", "odd", "_", "r#fn"];
    let original: Vec<_> = source.split_whitespace().collect();
    let mut words = original.clone();
    let is_word = |word: &str| word.starts_with(char::is_alphanumeric);
    for (place, other, kind) in edits {
        let place = place.index(words.len());
        // Like for like gets past the parser, to the checks behind it.
        let is_alike = |word: &&&str| is_word(word) == is_word(words[place]);
        let alike: Vec<_> = original.iter().chain(&extra).filter(is_alike).collect();
        match kind % 8 {
            0 => drop(words.remove(place)),
            1 => words.insert(place, *other.get(&original)),
            _ => words[place] = **other.get(&alike),
        }
    }
    words.join(" ")
}

fn with_letters_edited(source: &str, edits: &[Edit]) -> String {
    let letters: Vec<_> = "0199e_.-/#'\"\\\0\u{e9}\u{2227}\u{65e5}".chars().collect();
    let mut text: Vec<_> = source.chars().collect();
    for (place, letter, kind) in edits {
        let (place, letter) = (place.index(text.len()), *letter.get(&letters));
        match kind % 4 {
            0 => drop(text.remove(place)),
            1 => text[place] = letter,
            2 => text.insert(place, letter),
            _ => drop(text.splice(place..place, [letter; 24])),
        }
    }
    text.into_iter().collect()
}

#[track_caller]
fn assert_answered(source: &str, is_edited: bool) {
    match Algebra::parse(source) {
        Ok(algebra) => {
            assert!(
                algebra.rust_files("core").iter().all(|file| file.1.parse::<TokenStream>().is_ok())
            );
            assert!(algebra.shader(&Shader::new(Target::Glsl)).is_ok());
        }
        Err(error) => {
            assert!(is_edited && error.to_string().starts_with(char::is_numeric), "{error}")
        }
    }
}

#[test]
fn a_mutated_declaration_gives_tokens_or_a_placed_error() {
    proptest!(config(1200), |(edits in edits())| {
        assert_answered(&with_words_edited(EVERYTHING, &edits), !edits.is_empty());
    });
}

#[test]
fn so_does_a_mistyped_one() {
    proptest!(config(600), |(edits in prop::collection::vec(any::<Edit>(), 1..3))| {
        assert_answered(&with_letters_edited(EVERYTHING, &edits), true);
    });
}

#[test]
fn mutated_kernels_give_functions_or_a_compile_error() {
    proptest!(config(300), |(edits in edits(), is_by_word: bool)| {
        let edited = if is_by_word { with_words_edited } else { with_letters_edited };
        // The compiler itself refuses what does not make tokens.
        if let Ok(tokens) = format!("[path] {}", edited(KERNELS, &edits)).parse() {
            let code = expand::kernels(tokens).to_string();
            prop_assert!(code.contains("fn ") || (!edits.is_empty() && code.contains("compile_error")), "{code}");
        }
    });
}
