//! Wide types and large families, at rustc's default recursion limit.

use polytypic::Family;
use polytypic::prelude::*;

/// Declares a family in which each member holds a hub, and the hub holds the first or the last.
macro_rules! star {
    ($($member:ident)*) => {
        polytypic::family! { Star: Hub, $($member),* }

        #[derive(Repr)]
        #[polytypic(family = Star)]
        enum Hub { Aa(Aa), Xb(Xb) }
        $(
            #[derive(Repr)]
            #[polytypic(family = Star)]
            #[allow(dead_code)]
            struct $member(Vec<Hub>);
        )*
    };
}

star! {
    Aa Ab Ac Ad Ae Af Ag Ah Ai Aj Ak Al Am An Ao Ap Aq Ar As At Au Av Aw Ax Ay Az Ba Bb Bc Bd Be Bf Bg Bh Bi
    Bj Bk Bl Bm Bn Bo Bp Bq Br Bs Bt Bu Bv Bw Bx By Bz Ca Cb Cc Cd Ce Cf Cg Ch Ci Cj Ck Cl Cm Cn Co Cp Cq Cr
    Cs Ct Cu Cv Cw Cx Cy Cz Da Db Dc Dd De Df Dg Dh Di Dj Dk Dl Dm Dn Do Dp Dq Dr Ds Dt Du Dv Dw Dx Dy Dz Ea
    Eb Ec Ed Ee Ef Eg Eh Ei Ej Ek El Em En Eo Ep Eq Er Es Et Eu Ev Ew Ex Ey Ez Fa Fb Fc Fd Fe Ff Fg Fh Fi Fj
    Fk Fl Fm Fn Fo Fp Fq Fr Fs Ft Fu Fv Fw Fx Fy Fz Ga Gb Gc Gd Ge Gf Gg Gh Gi Gj Gk Gl Gm Gn Go Gp Gq Gr Gs
    Gt Gu Gv Gw Gx Gy Gz Ha Hb Hc Hd He Hf Hg Hh Hi Hj Hk Hl Hm Hn Ho Hp Hq Hr Hs Ht Hu Hv Hw Hx Hy Hz Ia Ib
    Ic Id Ie If Ig Ih Ii Ij Ik Il Im In Io Ip Iq Ir Is It Iu Iv Iw Ix Iy Iz Ja Jb Jc Jd Je Jf Jg Jh Ji Jj Jk
    Jl Jm Jn Jo Jp Jq Jr Js Jt Ju Jv Jw Jx Jy Jz Ka Kb Kc Kd Ke Kf Kg Kh Ki Kj Kk Kl Km Kn Ko Kp Kq Kr Ks Kt
    Ku Kv Kw Kx Ky Kz La Lb Lc Ld Le Lf Lg Lh Li Lj Lk Ll Lm Ln Lo Lp Lq Lr Ls Lt Lu Lv Lw Lx Ly Lz Ma Mb Mc
    Md Me Mf Mg Mh Mi Mj Mk Ml Mm Mn Mo Mp Mq Mr Ms Mt Mu Mv Mw Mx My Mz Na Nb Nc Nd Ne Nf Ng Nh Ni Nj Nk Nl
    Nm Nn No Np Nq Nr Ns Nt Nu Nv Nw Nx Ny Nz Oa Ob Oc Od Oe Of Og Oh Oi Oj Ok Ol Om On Oo Op Oq Or Os Ot Ou
    Ov Ow Ox Oy Oz Pa Pb Pc Pd Pe Pf Pg Ph Pi Pj Pk Pl Pm Pn Po Pp Pq Pr Ps Pt Pu Pv Pw Px Py Pz Qa Qb Qc Qd
    Qe Qf Qg Qh Qi Qj Qk Ql Qm Qn Qo Qp Qq Qr Qs Qt Qu Qv Qw Qx Qy Qz Ra Rb Rc Rd Re Rf Rg Rh Ri Rj Rk Rl Rm
    Rn Ro Rp Rq Rr Rs Rt Ru Rv Rw Rx Ry Rz Sa Sb Sc Sd Se Sf Sg Sh Si Sj Sk Sl Sm Sn So Sp Sq Sr Ss St Su Sv
    Sw Sx Sy Sz Ta Tb Tc Td Te Tf Tg Th Ti Tj Tk Tl Tm Tn To Tp Tq Tr Ts Tt Tu Tv Tw Tx Ty Tz Ua Ub Uc Ud Ue
    Uf Ug Uh Ui Uj Uk Ul Um Un Uo Up Uq Ur Us Ut Uu Uv Uw Ux Uy Uz Va Vb Vc Vd Ve Vf Vg Vh Vi Vj Vk Vl Vm Vn
    Vo Vp Vq Vr Vs Vt Vu Vv Vw Vx Vy Vz Wa Wb Wc Wd We Wf Wg Wh Wi Wj Wk Wl Wm Wn Wo Wp Wq Wr Ws Wt Wu Wv Ww
    Wx Wy Wz Xa Xb
}

#[test]
fn a_family_has_600_members() {
    assert_eq!(Star::SIZE, 601);
    let value = Aa(vec![Hub::Xb(Xb(vec![Hub::Aa(Aa(vec![]))])), Hub::Xb(Xb(vec![]))]);
    let mut last = 0;
    value.for_each_of(|_: &Xb| last += 1);
    assert_eq!((value.descendants().count(), last), (2, 2));
}

/// Declares a family in which each member holds the next.
macro_rules! ring {
    ($($member:ident)*; $($next:ident)*) => {
        polytypic::family! { Ring: $($member),* }
        $(
            #[derive(Repr, Debug, PartialEq)]
            #[polytypic(family = Ring)]
            enum $member { End, Next(Option<Box<$next>>, u8, Vec<Vec<$next>>) }
        )*
    };
}

ring! {
    A B C D E F G H I J K L M N O P Q R S T U V W X Y Z;
    B C D E F G H I J K L M N O P Q R S T U V W X Y Z A
}

#[test]
fn a_term_is_over_a_ring_of_26() {
    let value = Z::Next(Some(Box::new(A::End)), 1, vec![]);
    assert_eq!(polytypic::Term::<Z>::from_value(&value).to_value(), Some(value));
}

macro_rules! wide_enum {
    ($($variant:ident)*) => {
        #[derive(Repr)]
        enum Wide { $($variant(Vec<Wide>),)* }

        const CONSTRUCTORS: &[fn(Vec<Wide>) -> Wide] = &[$(Wide::$variant),*];
        const NAMES: &str = concat!($(stringify!($variant)),*);

        fn spell(wide: Wide) -> String {
            wide.into_cata(|layer| match layer {
                $(WideF::$variant(below) => below.into_iter().collect::<String>() + stringify!($variant),)*
            })
        }
    };
}

wide_enum! {
    Aa Ab Ac Ad Ae Af Ag Ah Ai Aj Ak Al Am An Ao Ap Aq Ar As At Au Av Aw Ax Ay Az Ba Bb Bc Bd Be Bf Bg Bh Bi
    Bj Bk Bl Bm Bn Bo Bp Bq Br Bs Bt Bu Bv Bw Bx By Bz Ca Cb Cc Cd Ce Cf Cg Ch Ci Cj Ck Cl Cm Cn Co Cp Cq Cr
    Cs Ct Cu Cv Cw Cx Cy Cz Da Db Dc Dd De Df Dg Dh Di Dj Dk Dl Dm Dn Do Dp Dq Dr Ds Dt Du Dv Dw Dx Dy Dz Ea
    Eb Ec Ed Ee Ef Eg Eh Ei Ej Ek El Em En Eo Ep Eq Er Es Et Eu Ev Ew Ex Ey Ez Fa Fb Fc Fd Fe Ff Fg Fh Fi Fj
    Fk Fl Fm Fn Fo Fp Fq Fr Fs Ft Fu Fv Fw Fx Fy Fz Ga Gb Gc Gd Ge Gf Gg Gh Gi Gj Gk Gl Gm Gn Go Gp Gq Gr Gs
    Gt Gu Gv Gw Gx Gy Gz Ha Hb Hc Hd He Hf Hg Hh Hi Hj Hk Hl Hm Hn Ho Hp Hq Hr Hs Ht Hu Hv Hw Hx Hy Hz Ia Ib
    Ic Id Ie If Ig Ih Ii Ij Ik Il Im In Io Ip Iq Ir Is It Iu Iv Iw Ix Iy Iz Ja Jb Jc Jd Je Jf Jg Jh Ji Jj Jk
    Jl Jm Jn Jo Jp Jq Jr Js Jt Ju Jv
}

#[test]
fn an_enum_has_256_variants() {
    let mut nest = CONSTRUCTORS.iter().fold(vec![], |below, constructor| vec![constructor(below)]);
    assert_eq!(nest[0].descendants().count(), 256);
    assert_eq!(spell(nest.remove(0)), NAMES);
}

macro_rules! wide_struct {
    ($($field:ident)*) => {
        #[derive(Repr, Default)]
        struct Long { $($field: Vec<Long>,)* }

        fn full() -> Long {
            Long { $($field: vec![Long::default()],)* }
        }
    };
}

wide_struct! {
    aa_ ab_ ac_ ad_ ae_ af_ ag_ ah_ ai_ aj_ ak_ al_ am_ an_ ao_ ap_ aq_ ar_ as_ at_ au_ av_ aw_ ax_ ay_ az_
    ba_ bb_ bc_ bd_ be_ bf_ bg_ bh_ bi_ bj_ bk_ bl_ bm_ bn_ bo_ bp_ bq_ br_ bs_ bt_ bu_ bv_ bw_ bx_ by_ bz_
    ca_ cb_ cc_ cd_ ce_ cf_ cg_ ch_ ci_ cj_ ck_ cl_
}

#[test]
fn a_struct_has_64_fields() {
    assert_eq!(full().children().count(), 64);
    assert_eq!(full().cata::<usize>(|layer| layer.aa_.len() + layer.cl_.len()), 2);
}
