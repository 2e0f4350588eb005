//! The function generators (thesis 5.4). Each case on the structure is a catamorphism on the functor.

use polytypic::prelude::*;

use crate::expr::Indexed::{
    And, Cup, FlProd, FlSum, Join, Prod, PropProd, PropSum, Sum, Uncurry, ZipProd, ZipSum,
};
use crate::expr::*;
use crate::functor::{Functor, FunctorF, Group, Member};

pub fn definitions(group: &Group) -> Vec<Def> {
    let generators = [data, functor, conversions, morphisms, prop, zip, flatten, unification];
    generators.iter().flat_map(|generate| generate(group)).collect()
}

impl Group {
    /// `prefix` before the name of each member.
    fn named(&self, prefix: &str) -> Vec<Expr> {
        self.each(|member| quote(format!("{prefix}{}", member.info.name())))
    }

    fn each(&self, make: impl FnMut(&Member) -> Expr) -> Vec<Expr> {
        self.members.iter().map(make).collect()
    }

    fn per_member(&self, prefix: &str) -> Vec<Expr> {
        numbered(prefix, self.members.len())
    }

    /// `fD (h ..) params` for each member, where `h` are the functions under definition.
    fn arrows(&self, recursive: &[Expr], params: Vec<Expr>) -> Vec<Expr> {
        apply_each(self.named("f"), &[recursive, &params].concat())
    }
}

fn cmp(outer: Expr, inner: Expr) -> Expr {
    call("cmp", [outer, inner])
}

/// The functor on types.
fn object(functor: &Functor, recs: &[Expr], params: &[Expr]) -> Expr {
    functor.cata(|layer| match layer {
        FunctorF::Sum(parts) => call(format!("Sum{}", Vec::len(&parts)), parts),
        FunctorF::Prod(parts) => tuple(parts),
        FunctorF::Comp(name, parts) => call(*name, parts),
        FunctorF::Par(&position) => params[position].clone(),
        FunctorF::Rec(&position) => recs[position].clone(),
        FunctorF::Const(name) => quote(*name),
    })
}

/// The functor on functions.
fn arrow(functor: &Functor, recs: &[Expr], params: &[Expr]) -> Expr {
    functor.cata(|layer| match layer {
        FunctorF::Sum(parts) => over(Sum, parts),
        FunctorF::Prod(parts) => over(Prod, parts),
        FunctorF::Comp(name, parts) => call(format!("map{name}"), parts),
        FunctorF::Par(&position) => params[position].clone(),
        FunctorF::Rec(&position) => recs[position].clone(),
        FunctorF::Const(_) => ID,
    })
}

/// Each constructor's name and fields.
fn constructors(member: &Member) -> impl Iterator<Item = (&'static str, Vec<&Functor>)> {
    let names = member.info.variants().iter().map(|variant| variant.name());
    names.zip(member.functor.children().map(|product| product.children().collect()))
}

fn data(group: &Group) -> Vec<Def> {
    let params = numbered("a", group.params);
    let types = apply_each(group.named(""), &params);
    let choices = group.each(|member| {
        let fields = |fields: Vec<&Functor>| {
            fields.into_iter().map(|field| object(field, &types, &params)).collect::<Vec<_>>()
        };
        apply(Expr::Prim(Prim::Choice), constructors(member).map(|(name, codes)| call(name, fields(codes))))
    });
    define_each(types.clone(), choices).into_iter().map(datadef).collect()
}

fn functor(group: &Group) -> Vec<Def> {
    let definitions = group.members.iter().zip(1..).flat_map(|(Member { info, functor }, position)| {
        let (recs, params) = (group.per_member("r"), numbered(&format!("p{position}"), group.params));
        let left = |prefix| call(format!("{prefix}{}", info.name()), [&recs[..], &params].concat());
        [
            define(left("f"), arrow(functor, &recs, &params)),
            typedef(define(left("F"), object(functor, &recs, &params))),
        ]
    });
    definitions.collect()
}

/// `in` and `out` for a type with these constructors and arities.
fn in_and_out(name: &str, constructors: &[(String, usize)]) -> Vec<Def> {
    let count = constructors.len();
    let builders = constructors.iter().map(|(name, arity)| apply(indexed(Uncurry, *arity), [quote(name)]));
    let clauses = constructors.iter().zip(1..).map(|((constructor, arity), position)| {
        let injection = if count == 1 { ID } else { quote(format!("In{count}{position}")) };
        let fields = numbered("x", *arity);
        define(
            call(format!("out{name}"), [call(constructor, fields.clone())]),
            apply(injection, [tuple(fields)]),
        )
    });
    [define(quote(format!("in{name}")), over(Join, builders.collect()))].into_iter().chain(clauses).collect()
}

fn conversions(group: &Group) -> Vec<Def> {
    let arities = |member| {
        constructors(member).map(|(name, fields)| (name.to_owned(), fields.len())).collect::<Vec<_>>()
    };
    group.members.iter().flat_map(|member| in_and_out(member.info.name(), &arities(member))).collect()
}

/// cata, ana, hylo and map are all `h = i . f h params . o`.
fn morphisms(group: &Group) -> Vec<Def> {
    let morphism = |name, arguments: &[Expr], ins, params, outs| {
        let left = apply_each(group.named(name), arguments);
        define_each(left.clone(), compose_each(ins, compose_each(group.arrows(&left, params), outs)))
    };
    let ([r, i, o], f) =
        (["r", "i", "o"].map(|prefix| group.per_member(prefix)), numbered("f", group.params));
    let ids = || vec![ID; group.params];
    [
        morphism("cata", &r, r.clone(), ids(), group.named("out")),
        morphism("ana", &r, group.named("in"), ids(), r.clone()),
        morphism("hylo", &[&i[..], &o].concat(), i, ids(), o),
        morphism("map", &f, group.named("in"), f.clone(), group.named("out")),
    ]
    .concat()
}

/// The function that brings a `No` out of `parts`, after the function for each part.
fn propagate(layer: polytypic::Layer<'_, Functor, Expr>) -> Option<Expr> {
    Some(match layer {
        FunctorF::Sum(parts) => compose(indexed(PropSum, parts.len()), over(Sum, parts)),
        FunctorF::Prod(parts) => compose(indexed(PropProd, parts.len()), over(Prod, parts)),
        FunctorF::Comp(name, parts) => {
            compose(quote(format!("prop{name}")), call(format!("map{name}"), parts))
        }
        FunctorF::Const(_) => quote("Yes"),
        FunctorF::Par(_) | FunctorF::Rec(_) => return None,
    })
}

fn prop(group: &Group) -> Vec<Def> {
    let on_layer = group.each(|member| member.functor.cata(|layer| propagate(layer).unwrap_or(ID)));
    let rebuild = group.named("in").into_iter().map(|build| call("mapMaybe", [build])).collect();
    let algebras = compose_each(rebuild, group.named("propF"));

    let (i, o) = (group.per_member("i"), group.per_member("o"));
    let parthylo = apply_each(group.named("parthylo"), &[&i[..], &o].concat());
    let steps = compose_each(group.named("propF"), group.arrows(&parthylo, vec![quote("Yes"); group.params]));
    let bodies = i.into_iter().zip(steps).zip(o).map(|((i, step), o)| cmp(i, cmp(step, o))).collect();
    [
        define_each(group.named("prop"), apply_each(group.named("cata"), &algebras)),
        define_each(group.named("propF"), on_layer),
        define_each(parthylo, bodies),
    ]
    .concat()
}

fn zip(group: &Group) -> Vec<Def> {
    let on_layer = group.each(|member| {
        member.functor.cata(|layer| {
            let top = match &layer {
                FunctorF::Sum(parts) => indexed(ZipSum, Vec::len(parts)),
                FunctorF::Prod(parts) => indexed(ZipProd, Vec::len(parts)),
                FunctorF::Comp(name, _) => quote(format!("zip{name}")),
                // Without the type, Haskell cannot choose the `Eq` for a point-free definition.
                FunctorF::Const(name) => {
                    return quote(format!("(zipconst :: ({name}, {name}) -> Maybe {name})"));
                }
                FunctorF::Par(_) | FunctorF::Rec(_) => return quote("Yes"),
            };
            cmp(propagate(layer).unwrap_or(ID), top)
        })
    });
    let ins = compose_each(vec![quote("Yes"); group.members.len()], group.named("in"));
    let both_out = group.named("out").into_iter().map(|out| over(Prod, vec![out; 2])).collect();
    let arguments = [ins, compose_each(group.named("zipF"), both_out)].concat();
    [
        define_each(group.named("zip"), apply_each(group.named("parthylo"), &arguments)),
        define_each(group.named("zipF"), on_layer),
    ]
    .concat()
}

/// Lists the leaves of a layer that `is_wanted` accepts, left to right.
fn flatten_layer(
    functor: &Functor,
    is_wanted: impl Fn(&polytypic::Layer<'_, Functor, Expr>) -> bool,
) -> Expr {
    functor.cata(|layer| match layer {
        _ if is_wanted(&layer) => quote("wrap"),
        FunctorF::Sum(parts) => over(FlSum, parts),
        FunctorF::Prod(parts) => over(FlProd, parts),
        FunctorF::Comp(name, parts) => {
            let lists = (1..=parts.len())
                .map(|position| compose(quote("concat"), quote(format!("fl{name}{position}"))));
            compose(over(Cup, lists.collect()), call(format!("map{name}"), parts))
        }
        FunctorF::Par(_) | FunctorF::Rec(_) | FunctorF::Const(_) => quote("nil"),
    })
}

/// As in the thesis, a node's own parameters come before those of its children.
fn flatten(group: &Group) -> Vec<Def> {
    let suffixed = |prefix: &str, suffix: String| {
        group.each(|member| quote(format!("{prefix}{}{suffix}", member.info.name())))
    };
    let (shared, own) = (format!("fl{}", group.members[0].info.name()), group.per_member("flF"));
    let algebras = group.members.iter().zip(&own).map(|(member, own)| {
        let below = numbered(&format!("flF{}r", member.info.name()), group.members.len());
        over(
            Cup,
            [own.clone()]
                .into_iter()
                .chain(below.into_iter().map(|list| compose(quote("concat"), list)))
                .collect(),
        )
    });
    let mut definitions =
        vec![define(call(&shared, [&[quote("ca")], &own[..]].concat()), call("ca", algebras))];
    for wanted in 0..group.members.len() {
        let lists = group.each(|member| {
            flatten_layer(&member.functor, |layer| matches!(layer, FunctorF::Rec(at) if **at == wanted))
        });
        definitions.extend(define_each(suffixed("flF", format!("r{}", wanted + 1)), lists));
    }
    for wanted in 0..group.params {
        let on_layer = suffixed("flF", (wanted + 1).to_string());
        let lists = group.each(|member| {
            flatten_layer(&member.functor, |layer| matches!(layer, FunctorF::Par(at) if **at == wanted))
        });
        let by_cata = group.named("cata").into_iter().map(|cata| call(&shared, [cata])).collect();
        definitions
            .extend(define_each(suffixed("fl", (wanted + 1).to_string()), apply_each(by_cata, &on_layer)));
        definitions.extend(define_each(on_layer, lists));
    }
    definitions
}

/// As in the thesis, only for a directly recursive type.
fn unification(group: &Group) -> Vec<Def> {
    let [member] = &group.members[..] else { return Vec::new() };
    let name = member.info.name();
    let named = |prefix: &str| quote(format!("{prefix}{name}"));
    let (params, p) = (numbered("a", group.params), || quote("p"));
    let term = apply(named("V"), [&[quote("v")], &params[..]].concat());
    let constructors = ["Var", "Exp"].map(|suffix| (format!("V{name}{suffix}"), 1));
    let layer = apply(named("F"), [std::slice::from_ref(&term), &params].concat());
    let choice = apply(
        Expr::Prim(Prim::Choice),
        [call(&constructors[0].0, [quote("v")]), call(&constructors[1].0, [layer])],
    );

    let all_equal = || call("all", [apply(indexed(Uncurry, 2), [quote("(==)")])]);
    let tests =
        numbered(&format!("flF{name}"), group.params).into_iter().map(|pairs| compose(all_equal(), pairs));
    let children = call("partfun", [over(And, tests.collect()), quote(format!("flF{name}r1"))]);
    let functions = vec![
        define(apply(named("match"), [p()]), apply(cmp(children, named("zipF")), [p()])),
        define(
            apply(named("unify"), [p()]),
            call("unify", [named("match"), named("inV"), named("outV"), p()]),
        ),
    ];
    [vec![datadef(define(term, choice))], in_and_out(&format!("V{name}"), &constructors), functions].concat()
}
