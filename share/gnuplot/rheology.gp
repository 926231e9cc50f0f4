# mu(J) and phi(J).
width = 20; height = 9; rows = plain ? 2 : 1; columns = plain ? 1 : 2
@begin
quantity = 2; load scripts."/panel.gp"
quantity = 3; load scripts."/panel.gp"
unset multiplot
