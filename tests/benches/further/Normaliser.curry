-- Symbolic code: terms of the lambda calculus are normalised by substitution.
import System.Environment (getArgs)

data Term = Var Int | Lam Term | App Term Term
  deriving Eq

shift :: Int -> Int -> Term -> Term
shift by above term = case term of
  Var i   -> if i >= above then Var (i + by) else term
  Lam t   -> Lam (shift by (above + 1) t)
  App f x -> App (shift by above f) (shift by above x)

substitute :: Int -> Term -> Term -> Term
substitute i value term = case term of
  Var j | j == i    -> shift i 0 value
        | j > i     -> Var (j - 1)
        | otherwise -> term
  Lam t   -> Lam (substitute (i + 1) value t)
  App f x -> App (substitute i value f) (substitute i value x)

headForm, normal :: Term -> Term
headForm term = case term of
  App f x -> case headForm f of
    Lam body -> headForm (substitute 0 x body)
    g        -> App g x
  _ -> term
normal term = case headForm term of
  Lam t   -> Lam (normal t)
  App f x -> App (normal f) (normal x)
  other   -> other

church :: Int -> Term
church n = Lam (Lam (iterate (App (Var 1)) (Var 0) !! n))

times :: Term -> Term -> Term
times a b = App (App (Lam (Lam (Lam (App (Var 2) (App (Var 1) (Var 0)))))) a) b

run :: Int -> Int
run n = length [() | a <- [1 .. n], b <- [1 .. n], normal (times (church a) (church b)) == church (a * b)]

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
