; Catacombs with two vaults, three monsters and more loot than one torch gives time for.
;
;       a b c d e f g h i
;    1  @ . . a . # C . s
;    2  . # . # . # # G #
;    3  b . . . . . . . e
;    4  . # # S . # . # .
;    5  c . k . r . . p o
;    6  . # . # # W # . #
;    7  g . . m . . . . j
;    8  # H # . # T # # .
;    9  I . d # . . f . n
;
; @ the stairs, # rock, C crown, I idol, a amulet, s sceptre, e emerald, c coins, r ruby, o opal, g goblet,
; m mask, d diadem, f flute, n necklace, k iron-key, j jade-key, G gate of the iron-key, H gate of the jade-key,
; b bow, p tonic, S spider, W wraith, T troll.
(define (problem catacombs)
  (:domain adventurer)
  (:objects
    a1 b1 c1 d1 e1 g1 h1 i1 a2 c2 e2 h2 a3 b3 c3 d3 e3 f3 g3 h3 i3 a4 d4 e4 g4 i4 a5 b5 c5 d5 e5 f5 g5 h5 i5 a6 c6
    f6 h6 a7 b7 c7 d7 e7 f7 g7 h7 i7 b8 d8 f8 i8 a9 b9 c9 e9 f9 g9 h9 i9 - cell
    crown idol amulet sceptre emerald coins ruby opal goblet mask diadem flute necklace - treasure
    iron-key jade-key - key
    bow - weapon
    tonic - potion
    spider wraith troll - monster)

  (:init
    (= (total-cost) 0)
    (at a1)
    (lies crown g1) (lies idol a9) (lies amulet d1) (lies sceptre i1) (lies emerald i3) (lies coins a5)
    (lies ruby e5) (lies opal i5) (lies goblet a7) (lies mask d7) (lies diadem c9) (lies flute g9)
    (lies necklace i9) (lies iron-key c5) (lies jade-key i7) (lies bow a3) (lies tonic h5)
    (lurks spider d4) (lurks wraith f6) (lurks troll f8)
    (locked h2) (opens iron-key h2)
    (locked b8) (opens jade-key b8)

    (adjacent a1 b1) (adjacent b1 a1) (adjacent a1 a2) (adjacent a2 a1) (adjacent b1 c1) (adjacent c1 b1)
    (adjacent c1 d1) (adjacent d1 c1) (adjacent c1 c2) (adjacent c2 c1) (adjacent d1 e1) (adjacent e1 d1)
    (adjacent e1 e2) (adjacent e2 e1) (adjacent g1 h1) (adjacent h1 g1) (adjacent h1 i1) (adjacent i1 h1)
    (adjacent h1 h2) (adjacent h2 h1) (adjacent a2 a3) (adjacent a3 a2) (adjacent c2 c3) (adjacent c3 c2)
    (adjacent e2 e3) (adjacent e3 e2) (adjacent h2 h3) (adjacent h3 h2) (adjacent a3 b3) (adjacent b3 a3)
    (adjacent a3 a4) (adjacent a4 a3) (adjacent b3 c3) (adjacent c3 b3) (adjacent c3 d3) (adjacent d3 c3)
    (adjacent d3 e3) (adjacent e3 d3) (adjacent d3 d4) (adjacent d4 d3) (adjacent e3 f3) (adjacent f3 e3)
    (adjacent e3 e4) (adjacent e4 e3) (adjacent f3 g3) (adjacent g3 f3) (adjacent g3 h3) (adjacent h3 g3)
    (adjacent g3 g4) (adjacent g4 g3) (adjacent h3 i3) (adjacent i3 h3) (adjacent i3 i4) (adjacent i4 i3)
    (adjacent a4 a5) (adjacent a5 a4) (adjacent d4 e4) (adjacent e4 d4) (adjacent d4 d5) (adjacent d5 d4)
    (adjacent e4 e5) (adjacent e5 e4) (adjacent g4 g5) (adjacent g5 g4) (adjacent i4 i5) (adjacent i5 i4)
    (adjacent a5 b5) (adjacent b5 a5) (adjacent a5 a6) (adjacent a6 a5) (adjacent b5 c5) (adjacent c5 b5)
    (adjacent c5 d5) (adjacent d5 c5) (adjacent c5 c6) (adjacent c6 c5) (adjacent d5 e5) (adjacent e5 d5)
    (adjacent e5 f5) (adjacent f5 e5) (adjacent f5 g5) (adjacent g5 f5) (adjacent f5 f6) (adjacent f6 f5)
    (adjacent g5 h5) (adjacent h5 g5) (adjacent h5 i5) (adjacent i5 h5) (adjacent h5 h6) (adjacent h6 h5)
    (adjacent a6 a7) (adjacent a7 a6) (adjacent c6 c7) (adjacent c7 c6) (adjacent f6 f7) (adjacent f7 f6)
    (adjacent h6 h7) (adjacent h7 h6) (adjacent a7 b7) (adjacent b7 a7) (adjacent b7 c7) (adjacent c7 b7)
    (adjacent b7 b8) (adjacent b8 b7) (adjacent c7 d7) (adjacent d7 c7) (adjacent d7 e7) (adjacent e7 d7)
    (adjacent d7 d8) (adjacent d8 d7) (adjacent e7 f7) (adjacent f7 e7) (adjacent f7 g7) (adjacent g7 f7)
    (adjacent f7 f8) (adjacent f8 f7) (adjacent g7 h7) (adjacent h7 g7) (adjacent h7 i7) (adjacent i7 h7)
    (adjacent i7 i8) (adjacent i8 i7) (adjacent b8 b9) (adjacent b9 b8) (adjacent f8 f9) (adjacent f9 f8)
    (adjacent i8 i9) (adjacent i9 i8) (adjacent a9 b9) (adjacent b9 a9) (adjacent b9 c9) (adjacent c9 b9)
    (adjacent e9 f9) (adjacent f9 e9) (adjacent f9 g9) (adjacent g9 f9) (adjacent g9 h9) (adjacent h9 g9)
    (adjacent h9 i9) (adjacent i9 h9))

  (:goal (at a1))

  (:utility
    (= (carrying crown) 20) (= (carrying idol) 25) (= (carrying amulet) 5) (= (carrying sceptre) 14)
    (= (carrying emerald) 8) (= (carrying coins) 3) (= (carrying ruby) 9) (= (carrying opal) 7)
    (= (carrying goblet) 6) (= (carrying mask) 8) (= (carrying diadem) 16) (= (carrying flute) 10)
    (= (carrying necklace) 12) (= (slain spider) 3) (= (slain wraith) 5) (= (slain troll) 7)
    (= (wounded) -8))

  (:bound 52)
  (:metric minimize (total-cost)))
