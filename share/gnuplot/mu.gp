# mu(J).
width = 15; height = 11; rows = 1; columns = 1
@begin
quantity = 2; load scripts."/panel.gp"
share = 1; load scripts."/inset.gp"
unset multiplot
