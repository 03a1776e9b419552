; A courier has a van, a shift that is too short, and parcels that each pay a fee on delivery.
; Which parcels should go today, and by which route?
;
; Typed STRIPS with action costs. A cost is time, in minutes.
(define (domain courier)
  (:requirements :strips :typing :action-costs)
  (:types place parcel van level)

  (:predicates
    (road ?from ?to - place)
    (addressed-to ?p - parcel ?where - place)
    (one-more ?fewer ?more - level)  ; counts the free shelves of a van
    (van-at ?v - van ?where - place)
    (free-shelves ?v - van ?n - level)
    (waiting-at ?p - parcel ?where - place)
    (aboard ?p - parcel ?v - van)
    (delivered ?p - parcel))

  (:functions
    (minutes ?from ?to - place) - number
    (total-cost) - number)

  (:action drive
    :parameters (?v - van ?from ?to - place)
    :precondition (and (van-at ?v ?from) (road ?from ?to))
    :effect (and (not (van-at ?v ?from)) (van-at ?v ?to)
                 (increase (total-cost) (minutes ?from ?to))))

  (:action collect
    :parameters (?v - van ?p - parcel ?where - place ?before ?after - level)
    :precondition (and (van-at ?v ?where) (waiting-at ?p ?where)
                       (free-shelves ?v ?before) (one-more ?after ?before))
    :effect (and (not (waiting-at ?p ?where)) (aboard ?p ?v)
                 (not (free-shelves ?v ?before)) (free-shelves ?v ?after)
                 (increase (total-cost) 2)))

  ; A parcel leaves the van only at its own address.
  (:action deliver
    :parameters (?v - van ?p - parcel ?where - place ?before ?after - level)
    :precondition (and (van-at ?v ?where) (aboard ?p ?v) (addressed-to ?p ?where)
                       (free-shelves ?v ?before) (one-more ?before ?after))
    :effect (and (not (aboard ?p ?v)) (delivered ?p)
                 (not (free-shelves ?v ?before)) (free-shelves ?v ?after)
                 (increase (total-cost) 3))))
