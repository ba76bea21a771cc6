glossary:
  - {term: actuary, ukrainian: актуарій, meaning: A specialist who measures and prices the risks of insurance and pensions.}
  - {term: insurance, ukrainian: страхування, meaning: The exchange of an uncertain loss for a fixed payment.}
  - {term: insurer, ukrainian: страховик, meaning: The party that takes the premium and pays the claims.}
  - {term: policyholder, ukrainian: страхувальник, meaning: The party that buys the cover.}
  - {term: premium, ukrainian: страхова премія, meaning: The price of an insurance policy.}
sources:
  - {work: textbook, kind: section, number: Introduction, topic: Insurance and the actuary's work, to: intro-insurance}
  - {work: textbook, kind: section, number: Introduction, topic: Which risks can be insured, to: intro-insurable}
  - {work: textbook, kind: section, number: Introduction, topic: History of insurance, to: intro-history}
  - {work: thesis, kind: section, number: "1", topic: Actuarial science in Ukraine, to: intro-history}
  - {work: thesis, kind: section, number: "1", topic: Survey of the literature, to: intro-reading}
