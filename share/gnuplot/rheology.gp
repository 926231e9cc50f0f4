# mu(J) and phi(J). The inset comes last, since it changes the margins.
width = 27; height = 11; rows = plain ? 2 : 1; columns = plain ? 1 : 2
@begin
quantity = 2; load scripts."/panel.gp"
quantity = 3; load scripts."/panel.gp"
quantity = 2; friction = 1; J_end = J_high_for_mu; share = 0.5; load scripts."/inset.gp"
unset multiplot
