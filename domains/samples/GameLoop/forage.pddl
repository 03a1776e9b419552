; A forager walks a grid and picks up coins. Every step takes one turn, and the budget is how far ahead it looks.
(define (domain forage)
  (:requirements :strips :typing)
  (:types cell)
  (:predicates
    (next-to ?a ?b - cell)
    (open ?c - cell)
    (at ?c - cell)
    (coin ?c - cell)
    (taken ?c - cell))

  (:action walk
    :parameters (?from ?to - cell)
    :precondition (and (at ?from) (next-to ?from ?to) (open ?to))
    :effect (and (not (at ?from)) (at ?to)))

  (:action take
    :parameters (?here - cell)
    :precondition (and (at ?here) (coin ?here))
    :effect (and (not (coin ?here)) (taken ?here))))
