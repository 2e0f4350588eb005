use crate::{SAMPLES, run};

fn infer(program: &str) -> Result<String, String> {
    crate::infer(program, None)
}

#[track_caller]
fn typed(cases: &[(&str, &str)]) {
    for (program, ty) in cases {
        assert_eq!(infer(program).as_deref(), Ok(*ty), "{program}");
    }
}

#[track_caller]
fn refused(cases: &[(&str, &str)]) {
    for (program, message) in cases {
        let error = infer(program).expect_err(program);
        assert_eq!(error.lines().next().unwrap(), format!("error: {message}"), "{program}");
    }
}

#[test]
fn let_is_polymorphic() {
    typed(&[
        (SAMPLES[0], "int * bool"),
        (SAMPLES[1], "('a -> 'b) -> ('c -> 'a) -> 'c -> 'b"),
        (SAMPLES[2], "('a -> 'b) -> 'a list -> 'b list"),
        ("fun x -> let y = x in y + 1", "int -> int"),
        ("fun f -> let g = fun y -> f y in g", "('a -> 'b) -> 'a -> 'b"),
    ]);
}

#[test]
fn errors_show_the_types_and_the_place() {
    assert_eq!(
        infer(SAMPLES[3]).unwrap_err(),
        "error: expected int, found bool\n  fun id -> (id 1, id true)\n                      ^^^^"
    );
    refused(&[
        (SAMPLES[4], "expected 'a, found 'a -> 'b, and a type cannot contain itself"),
        (SAMPLES[5], "expected (int * bool) list, found (int * int) list: bool is not int"),
        ("1 + y", "`y` is not defined"),
        ("(1 : b)", "the type `b` is not defined"),
        ("let x = in 1", "expected an expression"),
        ("fun (type int) -> 1", "the type `int` is built in"),
    ]);
}

#[test]
fn a_cell_has_one_type() {
    typed(&[
        ("let r = ref nil in (set r (cons true nil), get r)", "int * bool list"),
        ("let make x = ref x in (make true, make nil)", "bool ref * 'a list ref"),
        ("let xs = tail nil in (ref (cons 1 xs), cons true xs)", "int list ref * bool list"),
    ]);
    refused(&[
        (SAMPLES[8], "expected int list, found bool list: int is not bool"),
        (
            "let put = set (ref nil) in (put (cons 1 nil), put (cons true nil))",
            "expected int list, found bool list: int is not bool",
        ),
        (
            "let r = {cell = ref nil} in (cons 1 (get r.cell), cons true (get r.cell))",
            "expected bool list, found int list: bool is not int",
        ),
    ]);
}

#[test]
fn a_program_without_cells_has_no_value_restriction() {
    typed(&[
        ("let id = fst (fun x -> x, 1) in (id 1, id true)", "int * bool"),
        ("let ref x = x in let id = ref ref in (id 1, id true)", "int * bool"),
        ("fun type float -> (type, float)", "'a -> 'b -> 'a * 'b"),
    ]);
    refused(&[("let id = fst (fun x -> x, ref) in (id 1, id true)", "expected int, found bool")]);
}

#[test]
fn an_abstract_type_is_rigid_inside_and_free_outside() {
    typed(&[
        ("let id = fun (type a) (x : a) -> x in (id 1, id true)", "int * bool"),
        ("(fun (type a) -> fun x -> (x : a list)) nil", "'a list"),
        ("fun (x : 'a) (y : 'a) -> (x, y : bool * 'b)", "bool -> bool -> bool * bool"),
    ]);
    refused(&[
        ("fun (type a) (x : a) -> x + 1", "expected int, found a"),
        ("fun (type a) (type b) (x : a) -> (x : b)", "expected b, found a"),
        ("fun (type a) (x : a) (type a) -> (x : a)", "expected a/2, found a"),
        ("let id (x : 'a) = x in (id 1, id true)", "expected int, found bool"),
        (SAMPLES[9], "expected a, found 'a, and the type a would escape its scope"),
    ]);
}

#[test]
fn a_literal_is_any_number_and_defaults_to_int() {
    typed(&[
        ("1", "int"),
        ("(1 : float)", "float"),
        ("fun x -> x + 1 + 2.5", "float -> float"),
        (SAMPLES[6], "int * float"),
        ("let one = 1 in (one, one + 0.5)", "float * float"),
    ]);
    refused(&[
        ("let double x = x + x in double true", "expected int, found bool"),
        ("(1 : int) + 2.5", "expected int, found float"),
    ]);
}

#[test]
fn a_record_has_its_fields_in_any_order_and_once() {
    typed(&[
        ("fun r -> r.x", "{x : 'a | 'b} -> 'a"),
        (SAMPLES[7], "{x : int, y : int | 'a} -> {sum : int, x : int, y : int | 'a}"),
        ("let x r = r.x in (x {x = 1}, x {y = 1, x = true})", "int * bool"),
        ("if true then {a = 1 | {b = true}} else {b = false | {a = 2.5}}", "{a : float, b : bool}"),
        (
            "fun r s -> if r.a then (r, s.b) else (s, r.c)",
            "{a : bool, b : 'a, c : 'a | 'b} -> {a : bool, b : 'a, c : 'a | 'b} -> {a : bool, b : 'a, c : 'a | 'b} * 'a",
        ),
        ("({y = nil, x = 1} : {x : float, y : bool list})", "{x : float, y : bool list}"),
        ("fun r -> {| r}", "{| 'a} -> {| 'a}"),
    ]);
    refused(&[
        ("{x = 1}.y", "expected {y : 'a | 'b}, found {x : int}: only one has the field `y`"),
        (
            "({x = 1, y = 2} : {x : int})",
            "expected {x : int}, found {x : int, y : int}: only one has the field `y`",
        ),
        ("({x = 1} : {x : bool})", "expected {x : bool}, found {x : int}: bool is not int"),
        (
            "let add r = {x = 1 | r} in add (add {})",
            "expected {| 'a}, found {x : int}: the field `x` must be absent",
        ),
        (
            "fun r -> if true then {x = 1 | r} else {y = 1 | r}",
            "expected {x : int | 'a}, found {y : int | 'a}: the field `y` must be absent",
        ),
        (
            "fun r -> if true then r else {x = r}",
            "expected 'a, found {x : 'a}, and a type cannot contain itself",
        ),
        ("{x = 1, x = 2}", "the field `x` is there twice"),
    ]);
}

#[test]
#[cfg(feature = "stack-growth")]
fn a_file_may_have_a_hundred_thousand_lets() {
    let mut program = String::from("let x0 = 1 in let f0 x = x in\n");
    for number in 1..=50_000 {
        let last = number - 1;
        program += &format!("let f{number} y = f{last} y in let x{number} = f{number} x{last} + x0 in\n");
    }
    let path = std::env::temp_dir().join(format!("infer-{}.ml", std::process::id()));
    let answers = ["(x50000, f50000)", "(x50000 : bool)"].map(|end| {
        std::fs::write(&path, program.clone() + end).unwrap();
        let mut out = Vec::new();
        run(["--file".into(), path.clone().into()].into_iter(), &mut out)
            .map(|()| String::from_utf8(out).unwrap())
    });
    std::fs::remove_file(&path).unwrap();
    assert_eq!(answers[0].as_deref(), Ok("int * ('a -> 'a)\n"));
    assert!(answers[1].as_ref().unwrap_err().contains(".ml:50002:2: error: expected bool, found int"));
}

#[test]
#[cfg(feature = "stack-growth")]
fn deep_nesting_gives_a_short_error() {
    let deep = 50_000;
    for program in [
        "(".repeat(deep),
        format!("({} 1 !", "fst ".repeat(deep)),
        format!("(nil : int{} !", " list".repeat(deep)),
    ] {
        let error = infer(&program).unwrap_err();
        assert!(error.starts_with("error: expected") && error.len() < 1000, "{error}");
    }
}

/// Without their literals' sharing, these types would have 2^40 variables.
#[test]
fn numbers_do_not_multiply() {
    typed(&[
        (&format!("let x = 1 in {} true", "let x = (x, x) in ".repeat(40)), "bool"),
        (
            &format!("let f u = 1 in {} true", "let f = let g = f nil in fun u -> (g, g) in ".repeat(40)),
            "bool",
        ),
    ]);
}

#[test]
#[ignore = "needs the file of programs that POLYTYPIC_PROGRAMS names"]
fn ocaml_agrees() {
    let text = std::fs::read_to_string(std::env::var_os("POLYTYPIC_PROGRAMS").unwrap()).unwrap();
    assert!(!text.is_empty());
    for line in text.lines() {
        let case: serde_json::Value = serde_json::from_str(line).unwrap();
        let program = case["program"].as_str().unwrap();
        match (case["type"].as_str(), infer(program)) {
            (Some(ty), answer) => assert_eq!(answer.as_deref(), Ok(ty), "{program}"),
            (None, answer) => {
                assert!(answer.expect_err(program).lines().next().unwrap().contains(", found "), "{program}")
            }
        }
    }
    println!("{} programs agree", text.lines().count());
}
