-- The prelude. Partial functions:

data Maybe a = No | Yes a deriving (Eq, Show)

ifYes continue No = No
ifYes continue (Yes value) = continue value
cmp outer inner = ifYes outer . inner
mapMaybe function = ifYes (Yes . function)
partfun test function value = if test value then Yes (function value) else No
zipconst (left, right) = if left == right then Yes left else No

-- Lists of results:

nil _ = []
wrap item = [item]

-- Rust's Vec and Option:

type Vec a = [a]
mapVec = map
flVec1 = id
propVec = foldr (\item rest -> ifYes (\first -> mapMaybe (first :) rest) item) (Yes [])
zipVec (left, right) = if length left == length right then Yes (zip left right) else No

type Option a = Maybe a
mapOption = mapMaybe
flOption1 No = []
flOption1 (Yes item) = [item]
propOption No = Yes No
propOption (Yes item) = mapMaybe Yes item
zipOption (No, No) = Yes No
zipOption (Yes left, Yes right) = Yes (Yes (left, right))
zipOption _ = No

-- Unification. `solve` gives the binding of each variable, or No. It has no occurs check.

solve match outV = go []
  where
    go bound [] = Yes bound
    go bound ((left, right) : rest) = step (follow left) (follow right)
      where
        follow term = join2 (\name -> last (term : [follow value | (other, value) <- bound, other == name])) (const term) (outV term)
        step first second = case (outV first, outV second) of
          (In21 name, In21 other) | name == other -> go bound rest
          (In21 name, _) -> go ((name, second) : bound) rest
          (_, In21 name) -> go ((name, first) : bound) rest
          (In22 a, In22 b) -> ifYes (\children -> go bound (children ++ rest)) (match (a, b))

-- As in the thesis: for each variable in the range, a list that holds its binding, if it has one.

unify match inV outV range pairs = case solve match outV pairs of
  No -> error "unify: the terms do not match"
  Yes bound -> accumArray (\_ term -> [inV (outV term)]) [] range bound

-- Sums and products, of each width that is used:
