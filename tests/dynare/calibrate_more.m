% A script that matlab.mod calls.
half = 0.5;
set_param_value('scripted', half*annual);
