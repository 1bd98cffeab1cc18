psilog entails family.ttl --goal yes.ttl --explain --json
psilog entails family.ttl --goal no.ttl --explain --json
psilog entails family.ttl --goal yes.ttl --max-facts 5 --json
psilog check family.ttl clash.ttl -r owl2rl --json
psilog closure family.ttl --inferred --trim --json
psilog closure -r simple --facts edge=edges.tsv --rules paths.dl --relation path --json
psilog compare family.ttl --goal yes.ttl -r simple -r rdfs --trim --explain --json
psilog query family.ttl --sparql people.rq --json
psilog verify family.ttl --goal yes.ttl --proof proof.json --json
psilog regimes --json
psilog regimes simple --json
