; A morning in a city, with sixteen parcels and four shelves.
(define (problem city)
  (:domain courier)
  (:objects
    depot market station harbour museum hospital campus stadium airport theatre - place
    vaccine toner posters tyres flowers fruit luggage tickets fish statue fossil samples thesis trophy violin
    costumes - parcel
    van - van
    none one two three four - level)

  (:init
    (= (total-cost) 0)
    (van-at van depot) (free-shelves van four)
    (one-more none one) (one-more one two) (one-more two three) (one-more three four)

    (waiting-at vaccine depot) (addressed-to vaccine hospital)
    (waiting-at toner depot) (addressed-to toner campus)
    (waiting-at posters depot) (addressed-to posters theatre)
    (waiting-at tyres depot) (addressed-to tyres airport)
    (waiting-at flowers market) (addressed-to flowers hospital)
    (waiting-at fruit market) (addressed-to fruit stadium)
    (waiting-at luggage station) (addressed-to luggage airport)
    (waiting-at tickets station) (addressed-to tickets theatre)
    (waiting-at fish harbour) (addressed-to fish market)
    (waiting-at statue harbour) (addressed-to statue museum)
    (waiting-at fossil museum) (addressed-to fossil campus)
    (waiting-at samples hospital) (addressed-to samples campus)
    (waiting-at thesis campus) (addressed-to thesis station)
    (waiting-at trophy stadium) (addressed-to trophy museum)
    (waiting-at violin airport) (addressed-to violin theatre)
    (waiting-at costumes theatre) (addressed-to costumes harbour)

    (road depot market) (road market depot) (= (minutes depot market) 4) (= (minutes market depot) 4)
    (road depot station) (road station depot) (= (minutes depot station) 5) (= (minutes station depot) 5)
    (road market museum) (road museum market) (= (minutes market museum) 3) (= (minutes museum market) 3)
    (road market harbour) (road harbour market) (= (minutes market harbour) 6) (= (minutes harbour market) 6)
    (road station museum) (road museum station) (= (minutes station museum) 4) (= (minutes museum station) 4)
    (road station campus) (road campus station) (= (minutes station campus) 6) (= (minutes campus station) 6)
    (road museum hospital) (road hospital museum) (= (minutes museum hospital) 4) (= (minutes hospital museum) 4)
    (road museum theatre) (road theatre museum) (= (minutes museum theatre) 3) (= (minutes theatre museum) 3)
    (road harbour theatre) (road theatre harbour) (= (minutes harbour theatre) 5) (= (minutes theatre harbour) 5)
    (road hospital campus) (road campus hospital) (= (minutes hospital campus) 3) (= (minutes campus hospital) 3)
    (road hospital stadium) (road stadium hospital) (= (minutes hospital stadium) 5) (= (minutes stadium hospital) 5)
    (road theatre stadium) (road stadium theatre) (= (minutes theatre stadium) 6) (= (minutes stadium theatre) 6)
    (road campus airport) (road airport campus) (= (minutes campus airport) 9) (= (minutes airport campus) 9)
    (road stadium airport) (road airport stadium) (= (minutes stadium airport) 7) (= (minutes airport stadium) 7))

  (:utility
    (= (delivered vaccine) 18) (= (delivered toner) 7) (= (delivered posters) 6) (= (delivered tyres) 14)
    (= (delivered flowers) 8) (= (delivered fruit) 9) (= (delivered luggage) 13) (= (delivered tickets) 5)
    (= (delivered fish) 10) (= (delivered statue) 15) (= (delivered fossil) 9) (= (delivered samples) 6)
    (= (delivered thesis) 7) (= (delivered trophy) 8) (= (delivered violin) 17) (= (delivered costumes) 6))

  (:bound 80)
  (:metric minimize (total-cost)))
