% The type of `map length`, applied to a list of words.
fun(fun(A, B), fun(list(A), list(B))) = fun(Function, fun(Words, Result)).
Function = fun(list(Item), int).
Words = list(list('Zeichen ä')).
