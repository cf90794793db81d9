{-# OPTIONS_FRONTEND -Wno-incomplete-patterns #-}
--- A parser for arithmetic. Given a free variable for its text, it makes up texts.
module Arithmetic (evaluate, sample) where

--- Takes a text, and gives the value at its start and the text that remains.
type Parser = String -> (Int, String)

expression, term, factor :: Parser
expression text = chain [('+', (+)), ('-', (-))] term (term text)
term text       = chain [('*', (*))] factor (factor text)

factor ('1' : rest) = (1, rest)
factor ('2' : rest) = (2, rest)
factor ('7' : rest) = (7, rest)
factor ('(' : rest) = closed (expression rest)
  where closed (value, ')' : after) = (value, after)

--- Any number of further operands, which associate to the left.
chain :: [(Char, Int -> Int -> Int)] -> Parser -> (Int, String) -> (Int, String)
chain operators operand (left, text) = (left, text) ? further (anyOf operators)
  where
    further (sign, combine) | text =:= sign : rest = case operand rest of
        (right, after) -> chain operators operand (combine left right, after)
      where rest free

--- The value of a whole text.
evaluate :: String -> Int
evaluate text = fcase expression text of (value, "") -> value

--- Each text of that length which parses, with its value.
sample :: Int -> (String, Int)
sample size = let text = map (\_ -> unknown) [1 .. size] in (,) text $! evaluate text
