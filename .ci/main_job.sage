P = LabeledPoset("2<1, 2<3")
print(P.order_polynomial(), P.quasisymmetric_function(), P.invariant(operators.delta_inverse, QQ['q'].one()), P.phi()^2 == 1/9, sep="; ")
