; Recursive axioms: a house has power if cables join it to the plant.
(define (domain cables)
  (:requirements :typing :derived-predicates :negative-preconditions :disjunctive-preconditions :existential-preconditions)
  (:types house)
  (:predicates (street ?a ?b - house) (cable ?a ?b - house) (plant ?h - house) (powered ?h - house))
  (:derived (powered ?h - house)
    (or (plant ?h) (exists (?other - house) (and (powered ?other) (or (cable ?other ?h) (cable ?h ?other))))))
  (:action lay
    :parameters (?a ?b - house)
    :precondition (and (street ?a ?b) (not (cable ?a ?b)))
    :effect (cable ?a ?b)))
