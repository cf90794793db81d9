-- Unification and functional patterns: type inference, with an environment searched by a pattern.
import System.Environment (getArgs)
import Control.Search.Unsafe (allValues)

data Type = Number | Type :-> Type
data Term = Literal | Var Int | Lam Int Term | App Term Term

typeOf :: [(Int, Type)] -> Term -> Type
typeOf _   Literal = Number
typeOf env (Var v) = assumed v env
typeOf env (Lam v body) = t :-> typeOf ((v, t) : env) body where t free
typeOf env (App f x) | typeOf env f =:= (typeOf env x :-> t) = t where t free

assumed :: Int -> [(Int, Type)] -> Type
assumed v (_ ++ (w, t) : _) | v == w = t

-- Applies the successor, variable 0, so many times through a helper that doubles.
tower :: Int -> Term
tower n = if n == 0 then Var 0 else App twice (tower (n - 1))
 where twice = Lam 1 (Lam 2 (App (Var 1) (App (Var 1) (Var 2))))

isNumber :: Type -> Bool
isNumber Number = True

run :: Int -> Int
run n = length (allValues (isNumber (typeOf [(0, Number :-> Number)] (App (tower (anyOf [1 .. n])) Literal))))

main :: IO ()
main = getArgs >>= \args -> print (run (read (head args)))
