; Numeric fluents: water is poured until one jug is empty or the other is full.
(define (domain jugs)
  (:requirements :typing :numeric-fluents :equality :negative-preconditions)
  (:types jug)
  (:predicates (measured ?j - jug))
  (:functions (holds ?j - jug) (size ?j - jug) (wanted ?j - jug))
  (:action fill :parameters (?j - jug) :effect (assign (holds ?j) (size ?j)))
  (:action empty-into
    :parameters (?a ?b - jug)
    :precondition (and (not (= ?a ?b)) (<= (+ (holds ?a) (holds ?b)) (size ?b)))
    :effect (and (increase (holds ?b) (holds ?a)) (assign (holds ?a) 0)))
  (:action top-up
    :parameters (?a ?b - jug)
    :precondition (and (not (= ?a ?b)) (> (+ (holds ?a) (holds ?b)) (size ?b)))
    :effect (and (decrease (holds ?a) (- (size ?b) (holds ?b))) (assign (holds ?b) (size ?b))))
  (:action note :parameters (?j - jug) :precondition (= (holds ?j) (wanted ?j)) :effect (measured ?j)))
