; Has a type hierarchy, an either type, a constant, a derived predicate, and an action that no utility needs.
(define (domain harbour)
  (:requirements :adl :derived-predicates :action-costs)
  (:types tug barge - boat berth crane)
  (:constants sea - berth)
  (:predicates (docked ?b - boat ?at - berth) (channel ?from ?to - berth) (unloaded ?b - barge) (quay ?at - berth)
               (painted ?x - (either boat crane)) (busy ?at - berth))
  (:functions (total-cost) (length ?from ?to - berth))
  (:derived (busy ?at - berth) (exists (?b - boat) (docked ?b ?at)))
  (:action sail
    :parameters (?b - boat ?from ?to - berth)
    :precondition (and (docked ?b ?from) (channel ?from ?to))
    :effect (and (not (docked ?b ?from)) (docked ?b ?to) (increase (total-cost) (length ?from ?to))))
  (:action unload
    :parameters (?b - barge ?at - berth)
    :precondition (and (docked ?b ?at) (quay ?at))
    :effect (and (unloaded ?b) (increase (total-cost) 1)))
  (:action paint
    :parameters (?x - (either boat crane))
    :precondition (not (painted ?x))
    :effect (and (painted ?x) (increase (total-cost) 0.5))))
