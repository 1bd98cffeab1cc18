psilog entails family.ttl --goal yes.ttl
psilog entails family.ttl --goal no.ttl --explain --dot "$OUT/no.dot"; s=$?; test -s "$OUT/no.dot" && exit $s
psilog entails family.ttl --goal yes.ttl --regime simple --timeout 600 --stats
psilog entails family.ttl --goal yes.ttl --max-facts 5
psilog entails family.ttl --rules family.dl
psilog entails family.ttl --goal loop.ttl -r simple --domain domain.txt --goal-domain domain.txt
psilog check family.ttl --datatypes xsd:integer -r rdfs-1.1
psilog check family.ttl clash.ttl -r owl2rl
psilog entails -r exported.dl
psilog export family.ttl --goal no.ttl --to dl -o "$OUT/no.dl" && psilog entails -r "$OUT/no.dl"
psilog regimes rdfs > "$OUT/mine.dl" && psilog entails family.ttl --goal yes.ttl -r "$OUT/mine.dl"
psilog verify family.ttl --goal yes.ttl --proof proof.json
psilog verify blank.ttl --goal named.ttl --proof proof-blank.json
psilog verify family.ttl --rules family.dl --proof proof-rules.json
psilog verify family.ttl same.ttl -r owl2rl --goal liz.ttl --proof proof-equality.json
psilog verify family.ttl clash.ttl -r owl2rl --proof proof-clash.json
psilog verify family.ttl -r erdfs --goal schema.ttl --proof proof-extensional.json
psilog verify blank.ttl --goal yes.ttl --proof proof.json
