--- Pictures of a distribution: a bar for each outcome, in ascending order.
module PFLP.Plot (histogram, histogramSvg) where

import Data.Char (isControl)
import Data.List (maximum)
import PFLP
import PFLP.Inference (table)

-- An outcome, its probability, and that as a share of the greatest.
data Bar = Bar String String Float

bars :: (Ord a, Show a) => Dist a -> [Bar]
bars dist = [Bar (map printable (show x)) (fourDigits p) (p / greatest) | (x, p) <- rows]
  where
    rows = table dist
    greatest = maximum (map snd rows)

-- Like `0.1667`, or like `2.5e-7` below a thousandth.
fourDigits :: Probability -> String
fourDigits p
  | p >= 0.001 || p < 1.0e-300 = decimals 4 p
  | otherwise                  = decimals 1 (p * 10 ** fromInt shift) ++ "e-" ++ show shift
  where shift = negate (floor (logBase 10 (p * 1.005)))

decimals :: Int -> Float -> String
decimals places x = show whole ++ "." ++ tail (show (scale + part))
  where
    scale = 10 ^ places
    (whole, part) = round (x * fromInt scale) `divMod` scale

--- Lines of text, with bars up to 40 characters long.
histogram :: (Ord a, Show a) => Dist a -> String
histogram dist = unlines [padded outcome ++ "  " ++ number ++ bar size | Bar outcome number size <- rows]
  where
    rows = bars dist
    width = maximum [length outcome | Bar outcome _ _ <- rows]
    padded text = replicate (width - length text) ' ' ++ text
    bar size = case round (320 * size) `divMod` 8 of
      (0, 0)           -> ""
      (whole, eighths) -> "  " ++ replicate whole '█' ++ ["▏▎▍▌▋▊▉" !! (eighths - 1) | eighths > 0]

--- An SVG document with that title.
histogramSvg :: (Ord a, Show a) => String -> Dist a -> String
histogramSvg title dist = unlines $
  [ "<svg" ++ attributes [ ("xmlns", "http://www.w3.org/2000/svg"), ("width", show width), ("height", show height)
                         , ("font-family", "monospace"), ("font-size", "13") ] ++ ">"
  , element "title" [] title
  , element "rect" [("width", "100%"), ("height", "100%"), ("fill", "white")] ""
  , text margin 24 [("font-weight", "bold")] title ]
  ++ concat (zipWith row [40, 40 + rowHeight ..] rows) ++ ["</svg>"]
  where
    rows = bars dist
    margin = 12
    rowHeight = 22
    longest = 360
    left = 2 * margin + maximum [widthOf outcome | Bar outcome _ _ <- rows]
    width = max (left + longest + 80) (2 * margin + widthOf title)
    height = 40 + rowHeight * length rows + margin
    row top (Bar outcome number size) =
      let extent = max 1 (round (fromInt longest * size))
      in [ text (left - 8) (top + 13) [("text-anchor", "end")] outcome
         , element "rect" (at left top ++ [("width", show extent), ("height", "17"), ("fill", "#3b7ea1")]) ""
         , text (left + extent + 6) (top + 13) [("fill", "#444")] number ]
    text x y more content = element "text" (at x y ++ more) content
    at x y = [("x", show (x :: Int)), ("y", show (y :: Int))]

-- In pixels. East Asian characters and emoji are twice as wide.
widthOf :: String -> Int
widthOf content = 8 * (length content + length (filter (>= '\11904') content))

element :: String -> [(String, String)] -> String -> String
element name pairs content
  | null content = "<" ++ name ++ attributes pairs ++ "/>"
  | otherwise    = "<" ++ name ++ attributes pairs ++ ">" ++ concatMap escape content ++ "</" ++ name ++ ">"
  where
    escape c = case c of
      '<' -> "&lt;"
      '>' -> "&gt;"
      '&' -> "&amp;"
      _   -> [printable c]

attributes :: [(String, String)] -> String
attributes pairs = concat [" " ++ name ++ "=\"" ++ value ++ "\"" | (name, value) <- pairs]

-- Replaces what would break a line, or is not allowed in XML.
printable :: Char -> Char
printable c = if isControl c || c >= '\55296' && c <= '\57343' || c == '\65534' || c == '\65535' then '\65533' else c
