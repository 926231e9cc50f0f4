# phi(J).
width = 12; height = 9; rows = 1; columns = 1
@begin
quantity = 3; load scripts."/panel.gp"
unset multiplot
