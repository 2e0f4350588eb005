#![deny(warnings)]
#![allow(non_camel_case_types, non_upper_case_globals, bare_trait_objects, anonymous_parameters)]

extern crate polytypic;

use polytypic::prelude::*;

pub struct Leaf;

pub trait IO {}

#[derive(Repr)]
pub struct Port(pub Box<IO>, pub ::std::rc::Weak<IO>);

#[derive(Repr)]
enum dyn<async> {
    try { dyn: Box<dyn<async>>, await: async },
    dyn(::Leaf, Box<Fn(u8) -> u8>, Box<dyn Send>, Box<Send>),
}

polytypic::family! { async: await, parts::try }

#[derive(Repr)]
#[polytypic(family = async, layer = Waiting)]
pub struct await(Vec<::parts::try>);

mod parts {
    #[derive(::polytypic::Repr)]
    #[polytypic(family = ::async)]
    pub struct try {
        pub async: ::await,
    }
}

#[polytypic::module]
mod tasks {
    pub struct async {
        pub await: Vec<dyn>,
    }

    pub struct dyn(pub async);

    #[allow(dead_code)]
    trait Old {
        fn take(&self, Vec<u8>);
    }

    #[allow(dead_code)]
    pub struct Hooks(Box<::std::ops::Fn(u8)>, Box<for<'a> FnMut(&'a u8)>);

    #[allow(deprecated)]
    pub fn nest(inner: Result<async, ()>) -> Result<async, ()> {
        let async = try!(inner);
        Ok(async { await: vec![dyn(async)] })
    }
}

#[polytypic::module]
mod rooted {
    pub struct Ping(pub Vec<::rooted::far::Pong>);

    pub mod far {
        use rooted::Ping;

        pub struct Pong(pub Ping);
    }
}

fn main() {
    assert_eq!(rooted::Ping(vec![rooted::far::Pong(rooted::Ping(vec![]))]).descendants().count(), 2);
    let end = dyn::dyn(Leaf, Box::new(|n| n), Box::new(()), Box::new(()));
    let total: u8 = (dyn::try { dyn: Box::new(end), await: 2 }).cata(|layer| match layer {
        dynF::try { dyn, await: more } => dyn + more,
        dynF::dyn(_, call, ..) => call(3),
    });
    assert_eq!(total, 5);
    assert_eq!(dyn::<u8>::INFO.name(), "dyn");
    assert_eq!(await(vec![parts::try { async: await(vec![]) }]).descendants().count(), 2);
    assert_eq!(tasks::nest(Ok(tasks::async { await: vec![] })).unwrap().descendants().count(), 2);
}
